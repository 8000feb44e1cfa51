import { calendarsOf } from '../../shop/rules/calendar.js';
import { setupTime } from '../../shop/rules/setup.js';
import { NONE, type Shop, type Step } from '../../shop/shop.js';
import { groupBy } from './group-by.js';
import { type History, orderOf, type Pause, type RecordedRun, type Span } from './history.js';
import { Spans } from './spans.js';

export interface WorkedRun {
  readonly product: string | null;
  readonly step: string;
  /** The scenario's step, where it can be told. */
  readonly known?: Step;
  /** The time spent working: no shift gaps, breakdowns or setup, and no work that a restart threw away. */
  readonly worked: number;
}

/** What one machine did. */
export interface MachineLog {
  readonly machine: string;
  /** In the scenario, or NONE. */
  readonly index: number;
  readonly runs: readonly WorkedRun[];
  readonly repairs: readonly number[];
  /** The time before, between and after its breakdowns, on the calendar and at work. */
  readonly uptimes: Record<'calendar' | 'busy', readonly number[]>;
}

export function machineLogs({ runs, pauses }: History, shop: Shop | undefined): MachineLog[] {
  const runsOn = groupBy(runs, (run) => run.machine);
  const pausesOn = groupBy(pauses, (pause) => pause.machine);
  const whole = { start: Infinity, end: -Infinity };
  for (const { start, end } of [...runs, ...pauses]) {
    whole.start = Math.min(whole.start, start);
    whole.end = Math.max(whole.end, end);
  }
  const offTimes = shop && runs.length > 0 ? offTimesOf(shop, whole.start) : undefined;
  const identify = identifier(shop);
  return [...new Set([...runsOn.keys(), ...pausesOn.keys()])].map((machine) => {
    const index = shop?.machines.indexOf(machine) ?? NONE;
    const own = (runsOn.get(machine) ?? []).sort((a, b) => a.start - b.start);
    const outages = (shop?.outages ?? []).filter((outage) => outage.machine === index);
    const stops = new Stops(
      pausesOn.get(machine) ?? [],
      outages.map(({ from, to }) => ({ start: from, end: to })),
      offTimes?.(index, own) ?? [],
    );
    let previous: Step | undefined;
    const worked = own.map((run): WorkedRun => {
      const { product, known } = identify(run);
      const setup = shop && index !== NONE && previous && known ? setupTime(shop, index, previous, known) : 0;
      previous = known;
      return { product, step: run.step, known, worked: stops.workIn(run, setup, known?.restarts) };
    });
    return { machine, index, runs: worked, ...stops.failures(new Spans(own), whole) };
  });
}

/** Finds a run's product by its own word, by its job, or because only one product has its step. */
function identifier(shop: Shop | undefined): (run: RecordedRun) => Pick<WorkedRun, 'product' | 'known'> {
  const products = shop?.products ?? [];
  const productOfOrder = new Map(shop?.jobs.map(({ order, product }) => [order, products[product].name]));
  const stepsNamed = groupBy(shop?.steps ?? [], (step) => step.name);
  return ({ job = '', product: said, step }) => {
    const steps = stepsNamed.get(step) ?? [];
    const only = steps.length === 1 ? products[steps[0].product].name : null;
    const product = said ?? productOfOrder.get(job) ?? productOfOrder.get(orderOf(job)) ?? only;
    return { product, known: steps.find((known) => products[known.product].name === product) };
  };
}

/** Gives the times off shift within a machine's runs. */
function offTimesOf(shop: Shop, first: number): (machine: number, runs: readonly Span[]) => Span[] {
  // Calendars begin at hour 0, which a history usually precedes, so these begin with the history.
  const calendars = calendarsOf({
    ...shop,
    clock: { ...shop.clock, origin: shop.clock.origin + first },
    shifts: [...shop.shifts],
  });
  return (machine, own) => {
    const calendar = calendars[machine];
    if (!calendar) return [];
    const off: Span[] = [];
    for (const { start, end } of new Spans(own).merged) {
      for (let time = start; time < end; ) {
        const next = calendar.nextChange(time - first) + first;
        if (!calendar.isOn(time - first)) off.push({ start: time, end: next });
        time = next;
      }
    }
    return off;
  };
}

/** All that kept one machine from working. */
class Stops {
  private readonly all: Spans;
  private readonly setups: Spans;
  private readonly breakdowns: Spans;
  private readonly planned: Spans;
  private readonly down: Spans;

  constructor(pauses: readonly Pause[], outages: readonly Span[], offTimes: readonly Span[]) {
    this.all = new Spans([...pauses, ...outages, ...offTimes]);
    this.setups = new Spans(pauses.filter(({ status }) => status === 'setup'));
    this.breakdowns = new Spans(pauses.filter(({ status }) => status === 'down'));
    this.planned = new Spans(outages);
    this.down = new Spans([...this.breakdowns.merged, ...outages]);
  }

  /** `setup` is what the scenario expects. It is deducted where the history records none. */
  workIn(run: Span, setup: number, restarts = false): number {
    const whole = this.unpaused(run) - (this.setups.lengthWithin(run) > 0 ? 0 : setup);
    const stop = restarts ? this.down.lastBefore(run.end) : undefined;
    const last =
      stop && stop.end > run.start && stop.end < run.end
        ? this.unpaused({ start: stop.end, end: run.end })
        : whole;
    return Math.max(0, Math.min(whole, last));
  }

  /** A stop that overlaps a planned outage says nothing about repairs. */
  failures(runs: Spans, whole: Span): Pick<MachineLog, 'repairs' | 'uptimes'> {
    const failures = this.breakdowns.merged.filter((stop) => this.planned.lengthWithin(stop) === 0);
    const gaps = [...failures.map(({ start }) => start), whole.end].map((end, index) => ({
      start: failures[index - 1]?.end ?? whole.start,
      end,
    }));
    const runsOrStops = new Spans([...runs.merged, ...this.all.merged]);
    return {
      repairs: failures.map(({ start, end }) => end - start),
      uptimes: {
        calendar: gaps.map(({ start, end }) => end - start),
        busy: gaps.map((gap) => runsOrStops.lengthWithin(gap) - this.all.lengthWithin(gap)),
      },
    };
  }

  private unpaused(span: Span): number {
    return span.end - span.start - this.all.lengthWithin(span);
  }
}
