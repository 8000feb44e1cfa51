import {
  type Alias,
  Composer,
  type CST,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  Lexer,
  type ParsedNode,
  Parser,
  type Scalar,
  type YAMLError,
  type YAMLMap,
} from 'yaml';
import { InputError, type Path } from '../../shop/input/errors.js';
import { type Document, documentOf, placesIn } from '../document.js';
import { FILE_LIMITS, megabytes } from '../limits.js';

/** Where scenarios, plans and events have a name. There, `007` and `1.10` are text as written. */
const NAME_PATHS = new RegExp(
  `^(${[
    'name',
    'machines/#',
    'groups/[^/]*/#',
    'products/[^/]*/#/step',
    '(orders/#|#/order)/(id|product)',
    '(outages|failures|shifts|setups)/#/machines(/#)?',
    'setups/#/(from|to)',
    '(operations/)?#/(id|source|job|step|machine|order|event)',
  ].join('|')})$`,
);

const holdsName = (path: Path): boolean =>
  NAME_PATHS.test(path.map((key) => (typeof key === 'number' ? '#' : key.replaceAll('/', ''))).join('/'));

const TOO_DEEP = `past the limit of ${FILE_LIMITS.nesting} levels of nesting`;

export function readYaml(file: string, text: string): Document {
  const placeOf = placesIn(file, text);
  const root = parseYaml(file, text);
  const value = new Unfolder((node, message) => {
    throw new InputError({ place: placeOf(node.range?.[0] ?? 0), message });
  }).valueOf(root, [], false);
  return documentOf(value, (problems) =>
    problems.map((problem) => ({
      ...problem,
      place: problem.path ? placeOf(offsetOf(root, problem.path)) : file,
    })),
  );
}

export function parseYaml(file: string, text: string): ParsedNode {
  if (text.length > FILE_LIMITS.yamlBytes) {
    const message = `past the limit of ${megabytes(FILE_LIMITS.yamlBytes)} for YAML; write it as JSON`;
    throw new InputError({ place: file, message });
  }
  const placeOf = placesIn(file, text);
  const composer = new Composer({ schema: 'core', uniqueKeys: false });
  // Text pasted from a web page has no-break spaces where YAML needs plain ones.
  const spaced = text.replace(/(?<=^|[-:,{[])[ \u00a0]+/gm, (spaces) => ' '.repeat(spaces.length));
  const documents = [...composer.compose(tokensOf(spaced, placeOf), true, text.length)];
  // One slip sets off many errors, of which only the first is to be trusted.
  const error = documents.flatMap(({ errors }) => errors).at(0);
  if (error) throw new InputError({ place: placeOf(error.pos[0]), message: describeSyntax(error) });
  const [root, second] = documents.flatMap(({ contents }) =>
    contents && !isBlank(contents) ? [contents] : [],
  );
  if (!root) throw new InputError({ place: file, message: 'the file is empty' });
  if (second)
    throw new InputError({ place: placeOf(second.range[0]), message: 'a second document; expected one' });
  return root;
}

const isBlank = (node: unknown): boolean => isScalar(node) && node.value === null && node.source === '';

function* tokensOf(text: string, placeOf: (offset: number) => string): Generator<CST.Token> {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    if (parser.stack.length > FILE_LIMITS.nesting)
      throw new InputError({ place: placeOf(parser.offset), message: TOO_DEEP });
  }
  yield* parser.end();
}

function describeSyntax({ code, message }: YAMLError): string {
  return code === 'TAB_AS_INDENT'
    ? 'YAML allows no tab here; indent with spaces'
    : `not valid YAML: ${message}`;
}

type Refuse = (node: { range?: readonly number[] | null }, message: string) => never;

/** Turns nodes into plain values. Unlike the library's own way, it keeps names as written and is linear. */
class Unfolder {
  private readonly anchors = new Map<string, ParsedNode>();
  private readonly targets = new Map<Alias, ParsedNode>();
  private aliased = 0;

  constructor(private readonly refuse: Refuse) {}

  valueOf(node: ParsedNode | null, path: Path, viaAlias: boolean, depth = 0): unknown {
    if (node === null) return null;
    if (depth > FILE_LIMITS.nesting) this.refuse(node, TOO_DEEP);
    if (viaAlias && ++this.aliased > FILE_LIMITS.aliasedValues) {
      this.refuse(node, `past the limit of ${FILE_LIMITS.aliasedValues} values behind aliases`);
    }
    if (isAlias(node)) return this.valueOf(this.targetOf(node), path, true, depth + 1);
    if (node.anchor && !viaAlias) this.anchors.set(node.anchor, node);
    if (isScalar(node)) return scalarValue(node, path);
    if (isMap(node)) return this.mapValue(node, path, viaAlias, depth + 1);
    return node.items.map((item, index) => this.valueOf(item, [...path, index], viaAlias, depth + 1));
  }

  private targetOf(alias: Alias): ParsedNode {
    const target = this.targets.get(alias) ?? this.anchors.get(alias.source);
    if (!target) this.refuse(alias, `no anchor &${alias.source} comes before this alias`);
    this.targets.set(alias, target);
    return target;
  }

  private mapValue(map: YAMLMap.Parsed, path: Path, viaAlias: boolean, depth: number): unknown {
    const entries = new Map<string, unknown>();
    const merged: unknown[] = [];
    for (const { key, value } of map.items) {
      const keyNode = isAlias(key) ? this.targetOf(key) : key;
      if (!isScalar(keyNode)) this.refuse(key ?? map, 'expected a name as a key');
      if (keyNode.anchor && !viaAlias) this.anchors.set(keyNode.anchor, keyNode);
      const name = keyNode.source.normalize();
      if (entries.has(name)) this.refuse(key, `the key ${JSON.stringify(name)} is given twice`);
      if (name === '<<' && keyNode.type === 'PLAIN') merged.push(this.valueOf(value, path, viaAlias, depth));
      else entries.set(name, this.valueOf(value, [...path, name], viaAlias, depth));
    }
    for (const defaults of merged.flat()) {
      if (typeof defaults !== 'object' || defaults === null)
        this.refuse(map, '<< merges only keys with values');
      for (const [name, value] of Object.entries(defaults)) if (!entries.has(name)) entries.set(name, value);
    }
    return Object.fromEntries(entries);
  }
}

function scalarValue({ value, source }: Scalar.Parsed, path: Path): unknown {
  if (typeof value === 'string') return value.normalize();
  if (source === '') return value;
  return (typeof value === 'object' && value !== null) || holdsName(path) ? source : value;
}

/** The node under one key or index, and the offset at which its entry begins. */
export function childOf(
  node: ParsedNode,
  key: string | number,
): { node: ParsedNode | null; offset: number } | undefined {
  if (isSeq(node) && typeof key === 'number') {
    const item = node.items.at(key);
    return item && { node: item, offset: item.range[0] };
  }
  const pair = isMap(node)
    ? node.items.find((item) => isScalar(item.key) && item.key.source === key)
    : undefined;
  return pair && { node: pair.value, offset: pair.key.range[0] };
}

function offsetOf(node: ParsedNode, path: Path, offset = node.range[0]): number {
  const child = path.length > 0 ? childOf(node, path[0]) : undefined;
  return child?.node ? offsetOf(child.node, path.slice(1), child.offset) : (child?.offset ?? offset);
}
