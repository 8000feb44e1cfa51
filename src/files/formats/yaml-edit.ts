import { isDeepStrictEqual } from 'node:util';
import { isCollection, isMap, Lexer, type ParsedNode } from 'yaml';
import type { Scenario } from '../../shop/format/scenario.js';
import { InputError } from '../../shop/input/errors.js';
import { type Edit, edited } from '../../study/fit/fit.js';
import { childOf, parseYaml, readYaml } from './yaml.js';
import { flowText, scenarioYaml } from './yaml-write.js';

interface Splice {
  readonly from: number;
  readonly to: number;
  readonly text: string;
}

/**
 * The text of `wanted`, made by changing only the edited values in `text`. Where aliases share a value that
 * must now differ, the scenario is written out afresh below all its comments.
 */
export function editYaml(text: string, edits: readonly Edit[], wanted: Scenario): string {
  const root = parseYaml('', text);
  const splices = edits.flatMap((edit) => spliceFor(text, root, edit) ?? []).sort((a, b) => a.from - b.from);
  const pieces = splices.map(
    (splice, index) => text.slice(splices[index - 1]?.to ?? 0, splice.from) + splice.text,
  );
  const result = pieces.join('') + text.slice(splices.at(-1)?.to ?? 0);
  return says(result, edits.reduce(edited, readYaml('', text).value))
    ? result
    : [...commentsIn(text), scenarioYaml(wanted)].join('\n');
}

function says(text: string, wanted: unknown): boolean {
  try {
    return isDeepStrictEqual(readYaml('', text).value, wanted);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

const commentsIn = (text: string): string[] =>
  [...new Lexer().lex(text)].filter((lexeme) => lexeme.startsWith('#'));

function spliceFor(text: string, node: ParsedNode, { path, value }: Edit): Splice | undefined {
  const [key, ...rest] = path;
  const child = childOf(node, key)?.node;
  if (rest.length > 0) return child ? spliceFor(text, child, { path: rest, value }) : undefined;
  if (child) {
    const [from, to] = [child.range[0], endOf(child)];
    const comments = commentsIn(text.slice(from, to)).map((comment) => `${comment}\n${indentAt(text, from)}`);
    return { from, to, text: comments.join('') + flowText(value) };
  }
  if (!isCollection(node)) return undefined;
  const entry = isMap(node) ? `${key}: ${flowText(value)}` : flowText(value);
  const last = lastChild(node);
  const end = last ? endOf(last) : node.range[0] + 1;
  if (node.flow) return { from: end, to: end, text: last ? `, ${entry}` : entry };
  const lineEnd = text.includes('\n', end) ? text.indexOf('\n', end) : text.length;
  return {
    from: lineEnd,
    to: lineEnd,
    text: `\n${indentAt(text, node.range[0])}${isMap(node) ? '' : '- '}${entry}`,
  };
}

function lastChild(node: ParsedNode): ParsedNode | null | undefined {
  if (!isCollection(node)) return undefined;
  return isMap(node) ? node.items.at(-1)?.value : node.items.at(-1);
}

/** Where a value's own text ends. A block's range would take in the comments and line breaks after it. */
function endOf(node: ParsedNode): number {
  const last = isCollection(node) && !node.flow ? lastChild(node) : undefined;
  return last ? endOf(last) : node.range[1];
}

const indentAt = (text: string, offset: number): string =>
  ' '.repeat(offset - text.lastIndexOf('\n', offset - 1) - 1);
