import { compileShop } from '../../shop/compile/shop.js';
import type { Order, Scenario } from '../../shop/format/scenario.js';
import { unknownName } from '../../shop/input/suggest.js';
import type { Document } from '../document.js';
import type { Sheet } from '../formats/sheet.js';
import { isoText } from '../tables/dates.js';
import { keyOf } from '../tables/header.js';
import type { Reading } from '../tables/reading.js';
import type { Row } from '../tables/row.js';
import { Book } from './book.js';
import { compact, spelledAs } from './cells.js';
import { CrewList } from './crew-list.js';
import { GROUPS, MACHINES, ROUTINGS, SETTINGS } from './layouts.js';
import { ordersIn } from './orders.js';
import { crewsIn, failuresIn, holidaysIn, outagesIn, setupsIn, spacesIn } from './plant.js';
import { Routings } from './routings.js';
import { shiftsIn } from './shifts.js';
import { sortSheets } from './sort-sheets.js';

export type Settings = Pick<Scenario, 'name' | 'start' | 'timeZone'>;

/** The scenario in some sheets, not yet compiled. `given` overrides their own settings. */
export function scenarioInSheets(
  sheets: readonly Sheet[],
  reading: Reading,
  given: Settings = {},
): Document<Scenario> {
  const book = new Book(sortSheets(sheets, reading), reading);
  const file = [...new Set(sheets.map((sheet) => sheet.file))].join(', ');
  const document = book.origins.document(scenarioOf(book, file, given), file);
  reading.conclude(document, compileShop);
  return document;
}

function scenarioOf(book: Book, file: string, given: Settings): Scenario {
  readMachines(book);
  const routings = new Routings(book.machines);
  for (const table of book.tables(ROUTINGS)) routings.read(table);
  const products = routings.products(book.origins, book.reading);
  if (Object.keys(products).length === 0) {
    const message = 'no routings; expected a table with the columns product, step, machine and time';
    if (book.reading.problems.length === 0) book.reading.problems.push({ place: file, message });
    book.reading.throwIfAny();
  }
  const orders = ordersIn(book, products);
  const steps = Object.values(products).flatMap((route) => route.map(({ step }) => String(step)));
  for (const names of [Object.keys(products), steps, book.machines.names()])
    book.reading.noteLookalikes(names);
  const settings = { ...settingsIn(book, given), ...compact(given) };
  const { groups } = book.machines;
  const crews = crewsIn(book);
  const crewList = new CrewList(crews);
  const spaces = spacesIn(book);
  spellAsListed(products, crewList, spaces);
  const stoppages = {
    outages: outagesIn(book, settings.timeZone),
    failures: failuresIn(book, crewList),
    shifts: shiftsIn(book, crewList),
    holidays: holidaysIn(book),
  };
  return compact({
    version: 1,
    name: settings.name,
    start: settings.start ?? assumedStart(book, orders, stoppages),
    timeZone: settings.timeZone,
    machines: book.machines.names(),
    groups: groups.size > 0 ? Object.fromEntries(groups) : undefined,
    products,
    orders,
    ...stoppages,
    setups: setupsIn(book),
    crews,
    spaces,
  });
}

function spellAsListed(products: Scenario['products'], crews: CrewList, spaces: Scenario['spaces']): void {
  const asSpaces = spelledAs(spaces);
  for (const step of Object.values(products).flat()) {
    if (step.needs) step.needs = crews.spelled(step.needs);
    for (const key of ['occupies', 'vacates'] as const) if (step[key]) step[key] = asSpaces(step[key]);
  }
}

function readMachines(book: Book): void {
  const { machines, origins } = book;
  const join = <Field extends string>(
    group: string,
    machine: string,
    row: Row<Field | 'group'>,
    at: Field,
  ): void => {
    machines.addToGroup(group, machine);
    origins.cell(['groups', group], row, 'group');
    origins.cell(['groups', group, (machines.groups.get(group)?.length ?? 1) - 1], row, at);
  };
  const listed = book.entries(MACHINES, (row) => {
    const groups = row.text('group')?.match(/[^,;\s][^,;]*/g) ?? [];
    for (const machine of machines.namesIn(row.text('machine') ?? '')) {
      machines.add(machine);
      for (const group of groups) join(group.trim(), machine, row, 'machine');
    }
  });
  machines.isClosed = listed !== undefined;
  book.entries(GROUPS, (row) => {
    const group = row.text('group');
    for (const machine of group ? machines.namesIn(row.text('machines') ?? '') : []) {
      machines.add(machine);
      join(group ?? '', machine, row, 'machines');
    }
  });
}

function settingsIn(book: Book, given: Settings): Settings {
  const settings: Settings = {};
  const known = ['name', 'start', 'timeZone'] as const;
  for (const row of book.tables(SETTINGS).flatMap((table) => [...table.rows()])) {
    const name = row.text('setting') ?? '';
    const key = known.find((setting) => keyOf(setting) === keyOf(name));
    if (!key) row.refuse('setting', unknownName('setting', name, known));
    else if (given[key] === undefined) {
      const date = key === 'start' ? row.date('value') : undefined;
      settings[key] = key === 'start' ? date && isoText(date) : row.text('value');
      book.origins.cell([key], row, 'value');
    }
  }
  return settings;
}

/** Dates mean little while hour 0 lies years before them. */
function assumedStart(
  book: Book,
  orders: readonly Order[],
  { outages = [], shifts }: Pick<Scenario, 'outages' | 'shifts'>,
): string | undefined {
  const isDate = (value: unknown): value is string => typeof value === 'string' && /^\d{4}-/.test(value);
  const first = orders
    .map(({ release }) => release)
    .filter(isDate)
    .sort()
    .at(0);
  const start = first && `${first.slice(0, 10)}T00:00`;
  if (start || shifts || [...orders.map(({ due }) => due), ...outages.map(({ at }) => at)].some(isDate)) {
    const assumed = start
      ? `${start}, the day of the first release`
      : '2024-01-01T00:00, and dates count from then';
    book.reading.note(
      `no start is given, so hour 0 is ${assumed}; set it with import --start, or in a Settings sheet`,
    );
  }
  return start;
}
