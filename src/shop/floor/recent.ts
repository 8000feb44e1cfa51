import { isDraft, original } from 'immer';

/** A part of the floor that is only ever replaced whole, read past its draft, which would wrap every element. */
export const undrafted = <Part>(part: Part): Part =>
  isDraft(part) ? (original(part as never) as Part) : part;

/** A new list that ends with `item` and has at most `most`. */
export function withRecent<Item>(list: Item[], item: Item, most: number): Item[] {
  const items = undrafted(list);
  const recent = items.slice(Math.max(0, items.length + 1 - most));
  recent.push(Object.freeze(item));
  return recent;
}
