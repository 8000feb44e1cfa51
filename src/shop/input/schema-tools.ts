import * as z from 'zod';
import { InputError, type Path, type Problem } from './errors.js';
import { LIMITS } from './limits.js';
import { unknownName } from './suggest.js';

/** An object that answers an unknown key with the nearest known one. */
export function closedObject<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? issue.keys.map((key) => unknownName('key', unmask(key), Object.keys(shape))).join('\n')
        : undefined,
  });
}

/** People number their orders and machines, so a number is a name too. */
export const name = z.union([z.string().min(1).max(LIMITS.nameLength), z.number()], {
  error: 'expected a name',
});

export function formatVersion(format: string): z.ZodLiteral<1> {
  return z.literal(1, {
    error: ({ input }) =>
      typeof input === 'number' && input > 1
        ? `this ${format} has version ${input}, and this piletwin reads version 1; upgrade piletwin`
        : 'expected 1',
  });
}

export const hasKey = <Key extends string>(value: unknown, key: Key): value is Record<Key, unknown> =>
  typeof value === 'object' && value !== null && key in value;

/**
 * Returns `value` itself once it fits a schema that transforms nothing, or throws every fault in it.
 * Zod skips the key `__proto__`, which is a name like any other here, so it is shown a masked copy.
 */
export function conform<Schema extends z.ZodType>(schema: Schema, value: unknown): z.input<Schema> {
  const shown = masked(value, 0);
  // Zod is slower when given options, and these only word the faults.
  if (schema.safeParse(shown).success) return value as z.input<Schema>;
  const { error } = schema.safeParse(shown, { reportInput: true, error: plainMessage });
  throw new InputError((error?.issues ?? []).flatMap((issue) => problemsOf(issue, [])));
}

const MASK = '__proto__\u0000';
const DEEPEST_SCHEMA = 10;
const unmask = (key: string): string => (key === MASK ? '__proto__' : key);

function masked(value: unknown, depth: number): unknown {
  if (typeof value !== 'object' || value === null || depth > DEEPEST_SCHEMA) return value;
  if (Array.isArray(value)) return value.map((item) => masked(item, depth + 1));
  const copy: Record<string, unknown> = {};
  for (const [key, item] of Object.entries(value))
    copy[key === '__proto__' ? MASK : key] = masked(item, depth + 1);
  return copy;
}

const KINDS: Record<string, string> = {
  array: 'a list',
  tuple: 'a list',
  object: 'keys with values',
  record: 'keys with values',
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
};

function plainMessage(issue: z.core.$ZodRawIssue): string | undefined {
  const unit = issue.origin === 'array' ? ' item(s)' : issue.origin === 'string' ? ' character(s)' : '';
  switch (issue.code) {
    case 'invalid_type':
      return `expected ${KINDS[issue.expected] ?? issue.expected}`;
    case 'invalid_value':
      return `expected one of ${issue.values.join(', ')}`;
    case 'too_small':
      return `expected ${issue.inclusive === false ? 'more than' : 'at least'} ${issue.minimum}${unit}`;
    case 'too_big':
      return `expected at most ${issue.maximum}${unit}`;
    default:
      return undefined;
  }
}

function problemsOf(issue: z.core.$ZodIssue, parent: Path): Problem[] {
  const path = [...parent, ...issue.path.map((key) => (typeof key === 'number' ? key : unmask(String(key))))];
  if (issue.code === 'unrecognized_keys') {
    const messages = issue.message.split('\n');
    return issue.keys.map((key, index) => ({ path: [...path, unmask(key)], message: messages[index] }));
  }
  if (issue.code === 'invalid_union') {
    // The alternative of the right type is the one that the user meant, and its faults say more.
    const meant = issue.errors.find((faults) => faults.every((fault) => !isWrongKind(fault)));
    if (meant) return meant.flatMap((fault) => problemsOf(fault, path));
  }
  if (issue.input === undefined) return [{ path, message: `missing; ${issue.message}` }];
  return [
    { path, message: issue.code === 'custom' ? issue.message : `${issue.message}${found(issue.input)}` },
  ];
}

function isWrongKind(issue: z.core.$ZodIssue): boolean {
  if (issue.path.length > 0) return false;
  if (issue.code !== 'invalid_union') return issue.code === 'invalid_type';
  return issue.errors.every((faults) => faults.some(isWrongKind));
}

function found(input: unknown): string {
  if (input === null) return ' (found nothing)';
  if (Array.isArray(input)) return ` (found a list of ${input.length})`;
  if (typeof input === 'object') return ' (found keys with values)';
  return ` (found ${typeof input === 'string' ? JSON.stringify(input.slice(0, 60)) : String(input)})`;
}
