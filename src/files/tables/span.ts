import { DAY } from '../formats/xlsx-numbers.js';
import type { Instant, Row } from './row.js';

type SpanField = 'start' | 'end' | 'startDate' | 'endDate';

/** A row's start and end, each in one cell or as a date and a time of day. */
export function spanOf<Field extends string>(
  row: Row<Field | SpanField>,
): [Instant | undefined, Instant | undefined] {
  const start = row.instant('start', 'startDate');
  if (row.cell('endDate') !== undefined || !row.isTimeOfDay('end'))
    return [start, row.instant('end', 'endDate')];
  // With one date for both, an end before the start lies past midnight.
  const end = row.instant('end', 'startDate');
  const isOvernight = typeof start === 'object' && typeof end === 'object' && end.wall < start.wall;
  return [start, isOvernight ? { wall: end.wall + DAY } : end];
}
