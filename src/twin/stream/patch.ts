import { isDeepStrictEqual } from 'node:util';
import type { PatchOperation } from '../state.js';

type Tree = Record<string, unknown>;

/** Nearly every number in a new forecast differs, so one operation is shorter than many. */
const REPLACED_WHOLE = '/forecast';
/** Careful JSON Patch libraries refuse a path through these, so an object with such a key is replaced whole. */
const REFUSED_KEYS = ['__proto__', 'constructor', 'prototype'];

const isTree = (value: unknown): value is Tree =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const hasRefusedKey = (tree: Tree): boolean => REFUSED_KEYS.some((key) => Object.hasOwn(tree, key));
const below = (path: string, key: string): string =>
  `${path}/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`;

/** The RFC 6902 operations that turn one JSON value into another. It skips at once what the two share. */
export function patchBetween(before: unknown, after: unknown, path = ''): PatchOperation[] {
  if (before === after) return [];
  if (Array.isArray(before) && Array.isArray(after)) return patchList(before, after, path);
  if (isTree(before) && isTree(after) && path !== REPLACED_WHOLE && ![before, after].some(hasRefusedKey))
    return patchTree(before, after, path);
  return isDeepStrictEqual(before, after) ? [] : [{ op: 'replace', path, value: after }];
}

function patchTree(before: Tree, after: Tree, path: string): PatchOperation[] {
  const patch: PatchOperation[] = [];
  for (const key of Object.keys(before)) {
    if (!Object.hasOwn(after, key)) patch.push({ op: 'remove', path: below(path, key) });
  }
  for (const key of Object.keys(after)) {
    if (!Object.hasOwn(before, key)) patch.push({ op: 'add', path: below(path, key), value: after[key] });
    else if (before[key] !== after[key])
      for (const operation of patchBetween(before[key], after[key], below(path, key))) patch.push(operation);
  }
  return patch;
}

/** The state's lists hold the most recent of something, so they lose at the front and gain at the end. */
function patchList(before: unknown[], after: unknown[], path: string): PatchOperation[] {
  const dropped = before.findIndex((_, first) =>
    before.slice(first).every((item, index) => isDeepStrictEqual(item, after[index])),
  );
  if (dropped < 0) return before.length + after.length > 0 ? [{ op: 'replace', path, value: after }] : [];
  return [
    ...before.slice(0, dropped).map((): PatchOperation => ({ op: 'remove', path: `${path}/0` })),
    ...after
      .slice(before.length - dropped)
      .map((value): PatchOperation => ({ op: 'add', path: `${path}/-`, value })),
  ];
}
