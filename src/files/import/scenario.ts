import { IANAZone } from 'luxon';
import { compileShop } from '../../shop/compile.js';
import type { Order, Scenario } from '../../shop/scenario.js';
import { unknownName } from '../../shop/suggest.js';
import type { Document } from '../document.js';
import type { Sheet } from '../formats/sheet.js';
import { dateCounter, isoText } from '../tables/dates.js';
import { keyOf, type Layout } from '../tables/header.js';
import { nameMatcher } from '../tables/known-names.js';
import { Origins } from '../tables/origins.js';
import type { Reading } from '../tables/reading.js';
import { durationValue, instantValue, meansNothing, type Row } from '../tables/row.js';
import { Table } from '../tables/table.js';
import { choiceAt, clockTimeAt, compact, distributionAt, durationAt, weekdaysAt } from './cells.js';
import {
  CREWS,
  FAILURES,
  GROUPS,
  HOLIDAYS,
  MACHINES,
  ORDERS,
  OUTAGES,
  ROUTINGS,
  SETTINGS,
  SETUPS,
  SHIFTS,
} from './layouts.js';
import { MachineList } from './machine-list.js';
import { Routings } from './routings.js';
import { sortSheets } from './sort-sheets.js';

export type Settings = Pick<Scenario, 'name' | 'start' | 'timeZone'>;

/** The scenario in some sheets, not yet compiled. `given` overrides their own settings. */
export function scenarioInSheets(
  sheets: readonly Sheet[],
  reading: Reading,
  given: Settings = {},
): Document<Scenario> {
  const builder = new Builder(sortSheets(sheets, reading), reading);
  const file = [...new Set(sheets.map((sheet) => sheet.file))].join(', ');
  const document = builder.origins.document(builder.scenario(file, given), file);
  reading.conclude(document, compileShop);
  return document;
}

class Builder {
  readonly origins = new Origins();
  private readonly machines = new MachineList();

  constructor(
    private readonly sheets: ReadonlyMap<Layout, readonly Sheet[]>,
    private readonly reading: Reading,
  ) {}

  scenario(file: string, given: Settings): Scenario {
    this.readMachines();
    const routings = new Routings(this.machines);
    for (const table of this.tables(ROUTINGS)) routings.read(table);
    const products = routings.products(this.origins);
    if (Object.keys(products).length === 0) {
      const message = 'no routings; expected a table with the columns product, step, machine and time';
      if (this.reading.problems.length === 0) this.reading.problems.push({ place: file, message });
      this.reading.throwIfAny();
    }
    const orders = this.orders(Object.keys(products));
    const steps = Object.values(products).flatMap((route) => route.map(({ step }) => String(step)));
    for (const names of [Object.keys(products), steps, this.machines.names()])
      this.reading.noteLookalikes(names);
    const settings = { ...this.settings(given), ...compact(given) };
    const { groups } = this.machines;
    const stoppages = {
      outages: this.outages(settings.timeZone),
      failures: this.failures(),
      shifts: this.shifts(),
      holidays: this.holidays(),
    };
    return compact({
      version: 1,
      name: settings.name,
      start: settings.start ?? this.assumedStart(orders, stoppages),
      timeZone: settings.timeZone,
      machines: this.machines.names(),
      groups: groups.size > 0 ? Object.fromEntries(groups) : undefined,
      products,
      orders,
      ...stoppages,
      setups: this.setups(),
      crews: this.crews(),
    });
  }

  private tables<Field extends string>(layout: Layout<Field>): Table<Field>[] {
    return (this.sheets.get(layout) ?? []).map((sheet) => new Table(sheet, layout, this.reading));
  }

  /** One entry for each sound row of a kind; undefined if there is none. */
  private entries<Field extends string, Entry>(
    layout: Layout<Field>,
    read: (row: Row<Field>, table: Table<Field>) => Entry,
  ): Entry[] | undefined {
    const entries: Entry[] = [];
    for (const table of this.tables(layout)) {
      table.noteUnused();
      for (const row of table.rows()) {
        row.require(...layout.required);
        const entry = read(row, table);
        if (!row.isSound) continue;
        this.origins.row([layout.kind, entries.length], row);
        entries.push(entry);
      }
    }
    return entries.length > 0 ? entries : undefined;
  }

  private machinesIn<Field extends string>(row: Row<Field | 'machines'>): string | string[] {
    const names = this.machines.namesIn(row.text('machines') ?? '');
    if (names.length === 1 && /^(all|\*)$/i.test(names[0]) && !this.machines.has(names[0]))
      return this.machines.names();
    return names.length === 1 ? names[0] : names;
  }

  private readMachines(): void {
    const { machines, origins } = this;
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
    const listed = this.entries(MACHINES, (row) => {
      for (const machine of machines.namesIn(row.text('machine') ?? '')) {
        machines.add(machine);
        for (const group of row
          .text('group')
          ?.split(/[,;] */)
          .filter(Boolean) ?? [])
          join(group, machine, row, 'machine');
      }
    });
    machines.isClosed = listed !== undefined;
    this.entries(GROUPS, (row) => {
      const group = row.text('group');
      for (const machine of group ? machines.namesIn(row.text('machines') ?? '') : []) {
        machines.add(machine);
        join(group ?? '', machine, row, 'machines');
      }
    });
  }

  private orders(products: readonly string[]): Order[] {
    if (this.sheets.get(ORDERS)?.length === 0) {
      if (this.reading.problems.length === 0)
        this.reading.note('found no table of orders, so made one order of each product');
      return products.map((product) => ({ id: product, product }));
    }
    const productNamed = nameMatcher(products);
    const orders = this.entries(ORDERS, (row) => {
      if (row.cell('quantity') !== undefined && meansNothing(row.cell('quantity')))
        row.refuse('quantity', 'expected a whole number from 1 up');
      return compact({
        id: row.text('id') ?? '',
        product: productNamed(row.text('product') ?? ''),
        quantity: row.whole('quantity', 1),
        release: instantValue(row.instant('release')),
        due: instantValue(row.instant('due')),
        maxLeadTime: durationAt(row, 'maxLeadTime'),
      });
    });
    if (!orders && this.reading.problems.length === 0) this.reading.note('the table of orders is empty');
    return orders ?? [];
  }

  private outages(timeZone = 'UTC'): Scenario['outages'] {
    const count = dateCounter({
      origin: 0,
      timeZone: IANAZone.isValidZone(timeZone) ? timeZone : 'UTC',
      dated: true,
    });
    return this.entries(OUTAGES, (row) => {
      const at = row.instant('at');
      const end = row.instant('end');
      let length = row.duration('for');
      if (typeof at === 'number' && typeof end === 'number') length ??= end - at;
      if (typeof at === 'object' && typeof end === 'object') length ??= count(end) - count(at);
      if (length === undefined && row.isSound)
        row.refuse('for', 'expected a duration, or an end written like the start');
      return { machines: this.machinesIn(row), at: instantValue(at) ?? 0, for: durationValue(length ?? 0) };
    });
  }

  private failures(): Scenario['failures'] {
    return this.entries(FAILURES, (row, table) => {
      const [between, repair] = (['between', 'repair'] as const).map((field) => {
        const spec = distributionAt(row, field) ?? 0;
        // A header such as MTBF gives a mean, and leaves the rest to chance.
        const isMean = /^(mt|mean)/.test(table.headings[table.columnOf(field) ?? 0].key);
        return isMean && typeof spec !== 'object' ? { exponential: spec } : spec;
      });
      return compact({
        machines: this.machinesIn(row),
        between,
        repair,
        clock: choiceAt(row, 'clock', ['busy', 'calendar']),
      });
    });
  }

  private shifts(): Scenario['shifts'] {
    return this.entries(SHIFTS, (row) =>
      compact({
        machines: this.machinesIn(row),
        from: clockTimeAt(row, 'from') ?? '',
        to: clockTimeAt(row, 'to') ?? '',
        days: weekdaysAt(row, 'days'),
      }),
    );
  }

  private holidays(): Scenario['holidays'] {
    return this.entries(HOLIDAYS, (row) => isoText({ wall: row.date('date')?.wall ?? 0 }).slice(0, 10));
  }

  private setups(): Scenario['setups'] {
    return this.entries(SETUPS, (row) =>
      compact({
        machines: this.machinesIn(row),
        when: choiceAt(row, 'when', ['product', 'step']),
        from: row.text('from'),
        to: row.text('to'),
        time: durationAt(row, 'time') ?? 0,
      }),
    );
  }

  private crews(): Scenario['crews'] {
    const crews = new Map<string, number>();
    this.entries(CREWS, (row) => {
      const crew = row.text('crew') ?? '';
      if (crews.has(crew)) row.refuse('crew', `"${crew}" is listed twice`);
      crews.set(crew, row.whole('size', 0) ?? 0);
    });
    return crews.size > 0 ? Object.fromEntries(crews) : undefined;
  }

  private settings(given: Settings): Settings {
    const settings: Settings = {};
    const known = ['name', 'start', 'timeZone'] as const;
    for (const row of this.tables(SETTINGS).flatMap((table) => [...table.rows()])) {
      const name = row.text('setting') ?? '';
      const key = known.find((setting) => keyOf(setting) === keyOf(name));
      if (!key) row.refuse('setting', unknownName('setting', name, known));
      else if (given[key] === undefined) {
        const date = key === 'start' ? row.date('value') : undefined;
        settings[key] = key === 'start' ? date && isoText(date) : row.text('value');
        this.origins.cell([key], row, 'value');
      }
    }
    return settings;
  }

  /** Dates mean little while hour 0 lies years before them. */
  private assumedStart(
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
      this.reading.note(
        `no start is given, so hour 0 is ${assumed}; set it with import --start, or in a Settings sheet`,
      );
    }
    return start;
  }
}
