import type { SheetRow } from '../formats/sheet.js';

/** Small enough to stay an integer in the engine. */
const HASH_MASK = 2 ** 30 - 1;

/**
 * Gives the earlier row that equals a row in all of `columns`, if there is one. It keeps a hash of each
 * row, as keeping their texts would double the memory that a long history takes.
 */
export function repeatFinder(columns: readonly number[]): (row: SheetRow) => SheetRow | undefined {
  const seen = new Map<number, SheetRow>();
  return (row) => {
    for (let hash = hashOf(row, columns); ; hash = (hash + 1) & HASH_MASK) {
      const earlier = seen.get(hash);
      if (!earlier) seen.set(hash, row);
      if (!earlier || columns.every((column) => (earlier.cells[column] ?? '') === (row.cells[column] ?? '')))
        return earlier;
    }
  };
}

/** FNV-1a. */
function hashOf({ cells }: SheetRow, columns: readonly number[]): number {
  let hash = 0x811c9dc5;
  for (const column of columns) {
    const text = String(cells[column] ?? '');
    for (let index = 0; index < text.length; index++)
      hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
    hash = Math.imul(hash, 0x01000193);
  }
  return hash & HASH_MASK;
}
