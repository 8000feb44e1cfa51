import type { Shop } from '../../shop/shop.js';
import { localTime, toMs } from '../../shop/time.js';
import type { OutCell, OutSheet } from '../formats/sheet.js';
import { dateCounter } from '../tables/dates.js';

type DateCell = (hours: number | null | undefined) => OutCell;

/** Local dates. In the hour that repeats when the clocks go back, a date is text with its offset. */
export function dateCells({ clock }: Shop): DateCell {
  const count = dateCounter(clock);
  return (hours) => {
    if (hours === undefined || hours === null) return null;
    const local = localTime(clock, toMs(hours));
    const wall = local.toMillis() + local.offset * 60_000;
    return count({ wall }) === toMs(hours) ? new Date(wall) : local.toISO({ suppressMilliseconds: true });
  };
}

export const rounded = (value: number): number => Number(value.toFixed(3));

export type Column<Item> = readonly [heading: string, cellOf: (item: Item) => OutCell];

export const tableOf = <Item>(
  columns: readonly Column<Item>[],
  items: readonly Item[],
): Pick<OutSheet, 'header' | 'rows'> => ({
  header: columns.map(([heading]) => heading),
  rows: items.map((item) => columns.map(([, cellOf]) => cellOf(item))),
});

/** The columns in which some item has anything to show. */
export const thoseInUse = <Item>(columns: readonly Column<Item>[], items: readonly Item[]): Column<Item>[] =>
  columns.filter(([, cellOf]) => items.some((item) => cellOf(item) !== null));
