import { isDeepStrictEqual } from 'node:util';
import type { Scenario, StepSpec } from '../../shop/format/scenario.js';
import { listOf } from '../../shop/input/suggest.js';
import { placeIn } from '../formats/sheet.js';
import { plainText, readDuration, readNumber } from '../tables/numbers.js';
import type { Origins } from '../tables/origins.js';
import type { Reading } from '../tables/reading.js';
import { EXCEL_ERROR, meansNothing, type Row } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { awaitedNames, compact, durationAt } from './cells.js';
import type { FieldOf, ROUTINGS } from './layouts.js';
import type { MachineList } from './machine-list.js';
import { type Details, detailsIn, fieldOf } from './step-details.js';

type Field = FieldOf<typeof ROUTINGS>;

/** A value, and the cell that gave it. */
interface Said<Value> {
  readonly value: Value;
  readonly row: Row<Field>;
  readonly at: Field | number;
}

interface Draft {
  /** With its product's. */
  readonly name: string;
  readonly row: Row<Field>;
  readonly times: Map<string, Said<number | string>>;
  readonly details: Map<string, Said<unknown>>;
}

/** Builds the products from rows in either form: one for each machine, or with a column for each. */
export class Routings {
  /** Steps whose machines differ in their setups. */
  private readonly unevenSetups = new Set<string>();
  private readonly drafts = new Map<string, Map<string, Draft>>();

  constructor(private readonly machines: MachineList) {}

  read(table: Table<Field>): void {
    const isLong = table.columnOf('machine') !== undefined;
    this.vet(table, isLong);
    const wide = isLong ? new Map<number, string[]>() : this.machineColumns(table);
    if (isLong ? table.columnOf('time') === undefined : wide.size === 0) {
      const lack = isLong
        ? 'no column for time'
        : 'no columns for machine and time, nor a column of times for each machine';
      const message = `${lack}; rename the header, or name it as in --columns "${isLong ? 'time' : 'machine'}=Your header"`;
      table.reading.problems.push({ place: placeIn(table.sheet), message });
      return;
    }
    table.noteUnused(table.otherColumns().filter((column) => !wide.has(column)));
    const isPercent = table.headings[table.columnOf('reworkChance') ?? -1]?.remark === '%';
    let [product, step]: (string | undefined)[] = [];
    // Rows that leave the product to the row above may be alike without being repeats.
    const isFilled =
      table.cellsIn(table.columnOf('product') ?? 0).length >=
      table.cellsIn(table.columnOf(isLong ? 'machine' : 'step') ?? 0).length;
    for (const row of table.rows(
      isFilled && isLong ? undefined : isFilled ? [...table.headings.keys()] : 'none',
    )) {
      step = row.text('step') ?? (isLong && row.cell('product') === undefined ? step : undefined);
      product = row.text('product') ?? product;
      if (product === undefined) row.require('product');
      if (step === undefined) row.require('step');
      if (product === undefined || step === undefined) continue;
      const draft = this.draftOf(product, step, row);
      if (isLong) row.require('machine', 'time');
      const cells = isLong ? [['time', this.machines.namesIn(row.text('machine') ?? '')] as const] : wide;
      for (const [at, names] of cells) this.addTimes(draft, row, at, names);
      this.addDetails(draft, row, detailsIn(row, isPercent));
    }
  }

  products(origins: Origins, reading: Reading): Scenario['products'] {
    const products = Array.from(this.drafts, ([product, drafts]) => {
      const place = (draft: Draft): number => Number(draft.details.get('sequence')?.value ?? Number.NaN);
      const steps = [...drafts];
      if (steps.every(([, draft]) => place(draft) >= 0)) steps.sort(([, a], [, b]) => place(a) - place(b));
      origins.cell(['products', product], steps[0][1].row, 'product');
      const awaited = awaitedSteps(steps);
      const specs = steps.map(([step, { row, times, details }], position): StepSpec => {
        const path = ['products', product, position];
        origins.row(path, row);
        for (const [name, said] of times) origins.cell([...path, 'time', name], said.row, said.at);
        for (const [key, said] of details) origins.cell([...path, key], said.row, said.at);
        const { sequence: _, after, ...rest } = valuesOf(details) as Details;
        return compact({ step, time: valuesOf(times), after: awaited(after), ...rest });
      });
      return [product, specs] as const;
    });
    if (this.unevenSetups.size > 0)
      reading.note(
        `a step has one setup time, so took the longest of its machines' for ${listOf([...this.unevenSetups])}`,
      );
    return Object.fromEntries(products);
  }

  /** Some headers also name machines, and `Setup` may head codes or costs. */
  private vet(table: Table<Field>, isLong: boolean): void {
    for (const field of ['after', 'setup', 'occupies', 'vacates'] as const) {
      if (!isLong && this.machines.has(table.headings[table.columnOf(field) ?? -1]?.text))
        table.disown(field);
    }
    const setups = table.textsOf('setup');
    const remark = table.headings[table.columnOf('setup') ?? -1]?.remark ?? '';
    if (OTHER_UNITS.test(remark) || 2 * setups.filter(looksLikeTime).length < setups.length)
      table.disown('setup');
  }

  private addDetails(draft: Draft, row: Row<Field>, details: Details): void {
    for (const [key, value] of Object.entries(details)) {
      const said = { value, row, at: fieldOf(key as keyof Details) };
      const earlier = draft.details.get(key);
      if (key === 'setup' && earlier && earlier.value !== value) {
        this.unevenSetups.add(draft.name);
        if ((row.duration('setup') ?? 0) > (earlier.row.duration('setup') ?? 0)) draft.details.set(key, said);
      } else agree(draft.details, key, said, `the ${key === 'after' ? 'wait' : key} of this step`);
    }
  }

  private draftOf(product: string, step: string, row: Row<Field>): Draft {
    const steps = this.drafts.get(product) ?? new Map<string, Draft>();
    const draft = steps.get(step) ?? {
      name: `${product} ${step}`,
      row,
      times: new Map(),
      details: new Map(),
    };
    this.drafts.set(product, steps.set(step, draft));
    return draft;
  }

  private addTimes(draft: Draft, row: Row<Field>, at: Field | number, names: readonly string[]): void {
    for (const name of names) this.machines.add(name);
    if (at === 'time' && row.isSound && meansNothing(row.cell(at)))
      row.skip('no time, so the machine is not eligible');
    if (meansNothing(row.cell(at))) return;
    const value = durationAt(row, at);
    for (const name of names) {
      if (value !== undefined) agree(draft.times, name, { value, row, at }, `the time on ${name}`);
      // A stand-in for a bad cell spares the user a second error about a step with no machine.
      else if (!draft.times.has(name)) draft.times.set(name, { value: 0, row, at });
    }
  }

  /** The columns of a wide table that hold times, with the machines that each stands for. */
  private machineColumns(table: Table<Field>): Map<number, string[]> {
    const others = table.otherColumns();
    this.machines.shortRanges ||= others.some((column) => /\d-\d+, ?\d/.test(table.headings[column].text));
    const columns = others.flatMap((column) => {
      const { text, key, remark } = table.headings[column];
      const names = this.machines.namesIn(text);
      const cells = table.cellsIn(column);
      const words = cells.filter((cell) => !meansNothing(cell) && !looksLikeTime(String(cell))).length;
      const isOther =
        OTHER_FIGURES.test(key) ||
        OTHER_UNITS.test(remark ?? '') ||
        cells.length === 0 ||
        words > cells.length / 2;
      return names.every((name) => this.machines.has(name)) || !isOther ? [[column, names] as const] : [];
    });
    return new Map(columns);
  }
}

/** A step is named, or else given by its sequence number. */
function awaitedSteps(steps: readonly [string, Draft][]): (text: string | undefined) => string[] | undefined {
  const names = steps.map(([name]) => name);
  const bySequence = new Map(steps.map(([name, { details }]) => [details.get('sequence')?.value, name]));
  const listed = awaitedNames(names);
  return (text) =>
    listed(text)?.map((name) => (names.includes(name) ? name : (bySequence.get(Number(name)) ?? name)));
}

/** Columns of numbers that are no machine's times. */
const OTHER_FIGURES =
  /^(id|no|nr|row|index|line|unnamed\d*|qty|quantity|rev|revision|version|priority|notes?|comments?|remarks?|description|.*(total|cost|price|weight|length|diameter|thickness|setup|setuptime))?$/;
const OTHER_UNITS = /^(%|kg|t|mm|pcs|[$€£¥]|eur|usd)$/i;

function looksLikeTime(text: string): boolean {
  if (EXCEL_ERROR.test(text)) return true;
  return (
    (readNumber(plainText(text), () => 'point') ?? readDuration(plainText(text), () => 'point')) !== undefined
  );
}

const valuesOf = <Value>(said: Map<string, Said<Value>>): Record<string, Value> =>
  Object.fromEntries(Array.from(said, ([key, { value }]) => [key, value]));

/** Any row of a step may give one of its details, but two may not differ. */
function agree<Value>(known: Map<string, Said<Value>>, key: string, said: Said<Value>, what: string): void {
  const earlier = known.get(key);
  if (!earlier) known.set(key, said);
  else if (!isDeepStrictEqual(earlier.value, said.value)) {
    const advice = 'if the step is done twice, give each its own name';
    said.row.refuse(said.at, `${what} is given otherwise in row ${earlier.row.number}; ${advice}`);
  }
}
