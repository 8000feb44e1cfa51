import type { Scenario } from '../../shop/format/scenario.js';
import { meansNothing, type Row } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import type { Book } from './book.js';
import { clockTimeAt, compact, datesAt, weekdaysAt } from './cells.js';
import type { CrewList } from './crew-list.js';
import { type FieldOf, isOvertime, SHIFTS } from './layouts.js';

type Field = FieldOf<typeof SHIFTS>;

export function shiftsIn(book: Book, crews: CrewList): Scenario['shifts'] {
  const vet = (table: Table<Field>): boolean => {
    crews.vet(table, 'crews');
    if (table.columnOf('crews') === undefined) table.disown('onDuty');
    vetDates(table);
    return table.columnOf('machines') !== undefined || table.columnOf('crews') !== undefined;
  };
  return book.entries(SHIFTS, (row) => shiftIn(row, book, crews), vet);
}

function shiftIn(row: Row<Field>, book: Book, crews: CrewList): NonNullable<Scenario['shifts']>[number] {
  const onDuty = row.whole('onDuty', 0);
  const members = crews.membersAt(row, 'crews', (size) => onDuty ?? size);
  const hasMachines = row.cell('machines') !== undefined && !(members && meansNothing(row.cell('machines')));
  if (!hasMachines && !members && row.isSound) row.require(row.has('machines') ? 'machines' : 'crews');
  return compact({
    machines: hasMachines ? book.machinesIn(row) : undefined,
    crews: members,
    from: clockTimeAt(row, 'from') ?? '',
    to: clockTimeAt(row, 'to') ?? '',
    days: weekdaysAt(row, 'days'),
    dates: datesAt(row, 'dates'),
  });
}

/** Overtime only adds hours, so a calendar with a date in every row would leave its machines always on. */
function vetDates(table: Table<Field>): void {
  const isPlainDate = table.headings[table.columnOf('dates') ?? -1]?.key === 'date';
  if (
    isPlainDate &&
    !isOvertime(table.sheet) &&
    table.textsOf('dates').length >= table.textsOf('from').length
  )
    table.disown('dates', 'shifts repeat each week; if these are overtime, head the column "Overtime dates"');
}
