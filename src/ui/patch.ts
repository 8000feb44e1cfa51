import type { PatchOperation } from '../twin/state.js';

/** Gives a new document that shares all it can with the old one. */
export function patched<Document>(document: Document, patch: readonly PatchOperation[]): Document {
  return patch.reduce((before, operation) => {
    const keys = operation.path
      .split('/')
      .slice(1)
      .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
    return changed(before, keys, operation) as Document;
  }, document);
}

function changed(node: unknown, [key, ...below]: string[], operation: PatchOperation): unknown {
  if (key === undefined) return 'value' in operation ? operation.value : undefined;
  const op = below.length > 0 ? 'replace' : operation.op;
  const child = changed((node as Record<string, unknown>)[key], below, operation);
  if (Array.isArray(node)) {
    const index = key === '-' ? node.length : Number(key);
    return op === 'remove' ? node.toSpliced(index, 1) : node.toSpliced(index, op === 'add' ? 0 : 1, child);
  }
  // A computed key defines an own property, so a machine named __proto__ is just a name.
  const copy = { ...(node as object), [key]: child };
  if (op === 'remove') delete copy[key];
  return copy;
}
