import { IANAZone } from 'luxon';
import type { Scenario } from '../../shop/format/scenario.js';
import { dateCounter } from '../tables/dates.js';
import type { Layout } from '../tables/header.js';
import { durationValue, instantValue } from '../tables/row.js';
import { TOTAL } from '../tables/table.js';
import type { Book } from './book.js';
import { compact, dayText, distributionAt, durationAt } from './cells.js';
import type { CrewList } from './crew-list.js';
import { CREWS, FAILURES, HOLIDAYS, OUTAGES, SETUPS, SPACES } from './layouts.js';

export function outagesIn(book: Book, timeZone = 'UTC'): Scenario['outages'] {
  const count = dateCounter({
    origin: 0,
    timeZone: IANAZone.isValidZone(timeZone) ? timeZone : 'UTC',
    dated: true,
  });
  return book.entries(OUTAGES, (row) => {
    const at = row.instant('at');
    const end = row.instant('end');
    let length = row.duration('for');
    if (typeof at === 'number' && typeof end === 'number') length ??= end - at;
    if (typeof at === 'object' && typeof end === 'object') length ??= count(end) - count(at);
    if (length === undefined && row.isSound)
      row.refuse('for', 'expected a duration, or an end written like the start');
    return { machines: book.machinesIn(row), at: instantValue(at) ?? 0, for: durationValue(length ?? 0) };
  });
}

export function failuresIn(book: Book, crews: CrewList): Scenario['failures'] {
  return book.entries(
    FAILURES,
    (row, table) => {
      const [between, repair] = (['between', 'repair'] as const).map((field) => {
        const spec = distributionAt(row, field) ?? 0;
        // A header such as MTBF gives a mean, and leaves the rest to chance.
        const isMean = /^(mt|mean)/.test(table.headings[table.columnOf(field) ?? 0].key);
        return isMean && typeof spec !== 'object' ? { exponential: spec } : spec;
      });
      return compact({
        machines: book.machinesIn(row),
        between,
        repair,
        clock: row.choice('clock', ['busy', 'calendar']),
        needs: crews.membersAt(row, 'needs', () => 1),
      });
    },
    (table) => crews.vet(table, 'needs'),
  );
}

export function holidaysIn(book: Book): Scenario['holidays'] {
  return book.entries(HOLIDAYS, (row) => dayText(row.date('date') ?? { wall: 0 }));
}

export function setupsIn(book: Book): Scenario['setups'] {
  return book.entries(SETUPS, (row) =>
    compact({
      machines: book.machinesIn(row),
      when: row.choice('when', ['product', 'step']),
      from: row.text('from'),
      to: row.text('to'),
      time: durationAt(row, 'time') ?? 0,
    }),
  );
}

export const crewsIn = (book: Book): Scenario['crews'] => sizesIn(book, CREWS);

export const spacesIn = (book: Book): Scenario['spaces'] => sizesIn(book, SPACES);

/** From a table whose two required columns are a name and a count. */
function sizesIn<Field extends string>(
  book: Book,
  layout: Layout<Field>,
): Record<string, number> | undefined {
  const [nameField, sizeField] = layout.required;
  const sizes = new Map<string, number>();
  book.entries(layout, (row) => {
    const name = row.text(nameField) ?? '';
    const size = row.whole(sizeField, 0) ?? 0;
    const sum = [...sizes.values()].reduce((total, other) => total + other, 0);
    if (TOTAL.test(name) && size === sum) return row.skip('a total');
    if (sizes.has(name)) row.refuse(nameField, `"${name}" is listed twice`);
    sizes.set(name, size);
    book.origins.cell([layout.kind, name], row, sizeField);
  });
  return sizes.size > 0 ? Object.fromEntries(sizes) : undefined;
}
