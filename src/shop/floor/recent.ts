import { castDraft, isDraft, original } from 'immer';

/** A new list that ends with `item` and has at most `most`. It reads past a draft, which would wrap every element. */
export function withRecent<Item>(list: Item[], item: Item, most: number): Item[] {
  const items = isDraft(list) ? original<Item[]>(castDraft(list)) : list;
  return [...items.slice(Math.max(0, items.length + 1 - most)), Object.freeze(item)];
}
