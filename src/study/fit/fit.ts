import type { Scenario } from '../../shop/format/scenario.js';
import type { Path } from '../../shop/input/errors.js';
import { listOf } from '../../shop/input/suggest.js';
import { NONE, type Shop } from '../../shop/shop.js';
import { groupBy } from '../group-by.js';
import type { History } from './history.js';
import type { MachineLog } from './machine-log.js';
import { machineLogs } from './replay-history.js';
import { fitSample, type SampleFit, SMALLEST_SAMPLE } from './sample.js';

/** The working time of one step on one machine, for one piece. */
export interface StepFit extends SampleFit {
  /** Null where it is not known. */
  product: string | null;
  step: string;
  machine: string;
}

/** What one step took beyond its `time`, on all its machines. */
export interface SlackFit extends SampleFit {
  product: string;
  step: string;
}

export interface FailureFit {
  /** One machine, or those that share an entry in the scenario's `failures`. */
  machines: string[];
  clock: 'busy' | 'calendar';
  /** Null with only one breakdown. */
  between: SampleFit | null;
  repair: SampleFit;
}

/** A value to set in the scenario. An index one past the end of a list adds to it. */
export interface Edit {
  readonly path: Path;
  readonly value: unknown;
}

export interface Fitted {
  readonly steps: StepFit[];
  readonly slack: SlackFit[];
  readonly failures: FailureFit[];
  /** What calibrates the scenario. A sample that is too small changes nothing. */
  readonly edits: Edit[];
}

type Note = (note: string) => void;

const { compare } = new Intl.Collator('en', { numeric: true });

export function fitHistory(history: History, shop: Shop | undefined, note: Note): Fitted {
  const logs = machineLogs(history, shop).sort((a, b) => compare(a.machine, b.machine));
  const edits: Edit[] = [];
  const slack = shop ? fitSlack(logs, shop, edits, note) : [];
  return { steps: fitSteps(logs, history), slack, failures: fitFailures(logs, shop, edits, note), edits };
}

/** By product, then step in the order first recorded, then machine. */
function fitSteps(logs: readonly MachineLog[], { runs }: History): StepFit[] {
  const firstStart = new Map<string, number>();
  for (const { step, start } of runs) firstStart.set(step, Math.min(start, firstStart.get(step) ?? start));
  const fits = logs.flatMap(({ machine, runs: own }) =>
    [...groupBy(own, (run) => run.product)].flatMap(([product, ofProduct]) =>
      Array.from(
        groupBy(ofProduct, (run) => run.step),
        ([step, sample]) => ({
          product,
          step,
          machine,
          ...fitSample(sample.map((run) => run.worked / run.lotSize)),
        }),
      ),
    ),
  );
  const rank = ({ step }: StepFit): number => firstStart.get(step) ?? 0;
  return fits.sort(
    (a, b) => compare(a.product ?? '', b.product ?? '') || rank(a) - rank(b) || compare(a.step, b.step),
  );
}

function fitSlack(logs: readonly MachineLog[], shop: Shop, edits: Edit[], note: Note): SlackFit[] {
  const excess = shop.steps.map((): number[] => []);
  const strays = new Map<string, number>();
  for (const { machine, index, runs } of logs) {
    for (const { product, step, known, lotSize, worked } of runs) {
      if (known && index !== NONE && known.time[index] !== NONE)
        excess[known.index].push(worked - known.time[index] * lotSize);
      else {
        const what =
          product === null
            ? `${step} of an unknown product`
            : `${product} ${step}${known ? ` on ${machine}` : ''}`;
        strays.set(what, (strays.get(what) ?? 0) + 1);
      }
    }
  }
  if (strays.size > 0) {
    const list = listOf(Array.from(strays, ([what, count]) => `${what} (${count})`));
    note(`no slack is fitted from runs for which the scenario has no time: ${list}`);
  }

  const reworked: string[] = [];
  const fits = shop.steps.flatMap(({ index, name: step, position, product: productIndex, rework }) => {
    if (excess[index].length === 0) return [];
    const product = shop.products[productIndex].name;
    const fit = fitSample(excess[index]);
    if (!fit.tooSmall)
      edits.push({ path: ['products', product, position, 'slack'], value: fit.distribution });
    if (!fit.tooSmall && rework?.chance) {
      edits.push({ path: ['products', product, position, 'rework', 'chance'], value: 0 });
      reworked.push(`${product} ${step}`);
    }
    return [{ product, step, ...fit }];
  });
  if (reworked.length > 0) {
    note(
      `recorded times include rework, so the fitted slack does too, and the rework chance becomes 0: ${listOf(reworked)}`,
    );
  }
  return fits;
}

function fitFailures(
  logs: readonly MachineLog[],
  shop: Shop | undefined,
  edits: Edit[],
  note: Note,
): FailureFit[] {
  const specs = shop?.scenario.failures ?? [];
  const members = specs.map(({ machines }) =>
    [machines]
      .flat()
      .map(String)
      .flatMap((name) => shop?.groups.get(name) ?? shop?.machines.indexOf(name) ?? []),
  );
  const entriesOf = ({ index }: MachineLog): number[] =>
    [...specs.keys()].filter((entry) => members[entry].includes(index));
  const added: NonNullable<Scenario['failures']> = [];
  const pools = groupBy(logs, (log) => (entriesOf(log).length === 1 ? entriesOf(log)[0] : log.machine));
  const broken = [...pools].filter(([, pool]) => pool.some(({ repairs }) => repairs.length > 0));
  const fits = broken.map(([entry, pool]): FailureFit => {
    const [log] = pool;
    const wasBusy = log.runs.length > 0 && !log.uptimes.busy.slice(1, -1).includes(0);
    const clock = typeof entry === 'number' ? (specs[entry].clock ?? 'busy') : wasBusy ? 'busy' : 'calendar';
    const gaps = gapsIn(pool.map(({ uptimes }) => uptimes[clock]));
    const between = gaps.length > 0 ? fitSample(gaps) : null;
    const repair = fitSample(pool.flatMap((member) => member.repairs));
    const fit = { machines: pool.map(({ machine }) => machine), clock, between, repair };
    if (log.index === NONE || !between || between.count < SMALLEST_SAMPLE) return fit;
    const fitted = { between: between.distribution, repair: repair.distribution };
    if (between.mean === 0)
      note(`the failures of ${log.machine} stay as they are, as it did no recorded work between them`);
    else if (typeof entry === 'number') {
      for (const [key, value] of Object.entries(fitted))
        edits.push({ path: ['failures', entry, key], value });
    } else if (entriesOf(log).length === 0) added.push({ machines: log.machine, ...fitted, clock });
    else
      note(
        `the failures of ${log.machine} stay as they are, as a history does not say which of its clocks ran out`,
      );
    return fit;
  });
  if (added.length > 0 && !shop?.scenario.failures) edits.push({ path: ['failures'], value: added });
  else edits.push(...added.map((value, index) => ({ path: ['failures', specs.length + index], value })));
  return fits;
}

/**
 * The times between breakdowns, with the machines' records laid end to end. Counting only the gaps that
 * one short record holds whole would miss the long ones, and the machines that never failed.
 */
function gapsIn(uptimes: readonly (readonly number[])[]): number[] {
  const gaps = [0];
  for (const [head, ...rest] of uptimes) {
    gaps[gaps.length - 1] += head;
    for (const gap of rest) gaps.push(gap);
  }
  return gaps.slice(1, -1);
}

/** A copy of `value` with one edit made. Parts that aliases share are not touched. */
export function edited(value: unknown, { path, value: leaf }: Edit): unknown {
  if (path.length === 0) return leaf;
  const [key, ...rest] = path;
  const child = edited((value as Record<string | number, unknown>)[key], { path: rest, value: leaf });
  return Array.isArray(value)
    ? value.toSpliced(Number(key), 1, child)
    : { ...(value as object), [key]: child };
}
