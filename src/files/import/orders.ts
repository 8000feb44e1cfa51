import type { Order, Scenario } from '../../shop/format/scenario.js';
import { nameMatcher } from '../tables/known-names.js';
import { plainText, readNumber } from '../tables/numbers.js';
import { instantValue, meansNothing, type Row } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import type { Book } from './book.js';
import { awaitedNames, compact, durationAt } from './cells.js';
import { type FieldOf, ORDERS } from './layouts.js';
import { inLots } from './lots.js';

type Field = FieldOf<typeof ORDERS>;

export function ordersIn(book: Book, products: Scenario['products']): Order[] {
  const { reading } = book;
  if (book.sheets.get(ORDERS)?.length === 0) {
    if (reading.problems.length === 0)
      reading.note('found no table of orders, so made one order of each product');
    return Object.keys(products).map((product) => ({ id: product, product }));
  }
  const productNamed = nameMatcher(Object.keys(products));
  const lines =
    book.entries(ORDERS, (row) => ({ row, order: orderIn(row, productNamed) }), vetPriorities) ?? [];
  if (lines.length === 0 && reading.problems.length === 0) reading.note('the table of orders is empty');
  if (new Set(lines.map(({ order }) => order.priority ?? 1)).size > 1)
    reading.note(
      'the higher a priority, the more it counts: an hour late at priority 3 weighs as much as three at 1',
    );

  const awaited = awaitedNames(lines.map(({ order }) => String(order.id)));
  return inLots(lines, products, reading).map((order, index) =>
    compact({ ...order, after: awaited(lines[index].row.text('after')) }),
  );
}

function orderIn(row: Row<Field>, productNamed: (cell: string) => string): Order {
  if (row.cell('quantity') !== undefined && meansNothing(row.cell('quantity')))
    row.refuse('quantity', 'expected a whole number from 1 up');
  return {
    id: row.text('id') ?? '',
    product: productNamed(row.text('product') ?? ''),
    quantity: row.whole('quantity', 1),
    lotSize: row.whole('lotSize', 1),
    priority: row.decimal('priority'),
    release: instantValue(row.instant('release')),
    due: instantValue(row.instant('due')),
    maxLeadTime: durationAt(row, 'maxLeadTime'),
  };
}

/** Many exports have classes there, such as High or 0, and no number can be guessed for those. */
function vetPriorities(table: Table<Field>): void {
  const isWeight = (text: string): boolean => (readNumber(plainText(text), () => 'point') ?? 0) > 0;
  const odd = table.textsOf('priority').find((text) => !isWeight(text));
  if (odd !== undefined)
    table.disown('priority', `a priority is a number above 0, by which lateness counts (found "${odd}")`);
}
