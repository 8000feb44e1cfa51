import type { Shop, Step } from '../../shop/shop.js';
import { groupBy } from '../group-by.js';
import { Effects, sumOf } from './effects.js';
import type { Observation } from './observations.js';

// Before any run, as standard deviations of a ratio to the scenario's time. Each is worth a few runs of evidence.
/** How far a whole floor may be from its scenario. */
const FLOOR_SD = 0.15;
/** How far one step on one machine may be from its floor, and the least that is ever believed of that. */
const [LOCAL_SD, LEAST_LOCAL_SD] = [0.08, 0.02];
/** How much more than the scenario says one run may vary. */
const RUN_SD = 0.2;
const PRIOR_RUNS = 3;

/** No step is believed to take a smaller share of its time than this. */
const LEAST_PACE = 0.05;
/** With fewer repeats of a step on a machine than this, the scenario's own spread stands. */
const REPEATS_FOR_SPREAD = 10;

/** The runs of one step on one machine. */
interface Cell {
  readonly step: Step;
  readonly machine: number;
  readonly runs: readonly Observation[];
  readonly weight: number;
  readonly ratio: number;
  /** Of one run's ratio, by the scenario's spread at this pace. */
  readonly variance: number;
}

/**
 * How long the floor takes, as a ratio to the scenario. The pace of a step on a machine is 1 plus five effects:
 * the whole floor's, the machine's, that of every step of its name, the step's own, and that of the pair. So
 * what is seen on one machine says something of the others, and a step not yet seen goes at the floor's pace.
 */
export class Pace {
  /** The standard deviation of a run's ratio that the scenario does not account for, where that is clear. */
  readonly extraSpread: number;
  readonly mean: Float64Array;
  private readonly model: Effects;
  private readonly effectsByStep: readonly (readonly number[])[][];

  /** `runs` must not be empty. */
  constructor(
    shop: Shop,
    readonly runs: readonly Observation[],
  ) {
    const cells = cellsOf(runs);
    // A floor whose every run is within a few percent of its scenario leaves that much less in doubt.
    const doubt = Math.min(1, weightedMean(runs, ({ ratio }) => (ratio - 1) ** 2) / (RUN_SD / 2) ** 2);
    const { repeats, excess, modeled } = spreadIn(cells);
    const noise = (PRIOR_RUNS * doubt * RUN_SD ** 2 + repeats * excess) / (PRIOR_RUNS + repeats);
    this.extraSpread = repeats >= REPEATS_FOR_SPREAD && excess > modeled ? Math.sqrt(excess) : 0;

    const varianceOf = ({ variance, weight }: Cell): number => (variance + noise) / weight;
    const local = localVariance(cells, varianceOf, doubt);
    const names = new Map<string, number>();
    const effectNamed = (name: string): number => names.get(name) ?? names.set(name, names.size + 1).size;
    this.effectsByStep = shop.steps.map(({ name, product, position, machines }) => {
      const { base, name: productName } = shop.products[product];
      const own = `${base} ${position} ${productName}`;
      const byMachine: number[][] = [];
      for (const machine of machines)
        byMachine[machine] = [
          0,
          ...[`machine ${machine}`, `step ${name}`, own, `${own} on ${machine}`].map(effectNamed),
        ];
      return byMachine;
    });
    this.model = new Effects(
      [doubt * FLOOR_SD ** 2, ...new Array(names.size).fill(local / 4)],
      cells.map((cell) => ({
        effects: this.effectsByStep[cell.step.index][cell.machine],
        value: cell.ratio - 1,
        variance: varianceOf(cell),
      })),
    );
    this.mean = this.model.mean();
  }

  /** The pace of a step on one of its machines: as estimated, or under other `effects` that are as likely. */
  of(step: Step, machine: number, effects = this.mean): number {
    return Math.max(LEAST_PACE, 1 + sumOf(effects, this.effectsByStep[step.index][machine]));
  }

  /** The pace of some of the runs together. */
  over(runs: readonly Observation[], effects = this.mean): number {
    const worked = weightedMean(
      runs,
      ({ step, machine, expected }) => expected * this.of(step, machine, effects),
    );
    return worked / weightedMean(runs, ({ expected }) => expected);
  }

  /** Effects drawn from the posterior, in pairs that lie opposite each other. */
  *draws(pairs: number, normal: () => number): Generator<Float64Array> {
    for (let pair = 0; pair < pairs; pair++) {
      const error = this.model.error(normal);
      for (const sign of [1, -1]) yield this.mean.map((effect, index) => effect + sign * error[index]);
    }
  }
}

function weightedMean<Item extends { weight: number }>(
  items: readonly Item[],
  of: (item: Item) => number,
): number {
  return items.reduce((sum, item) => sum + item.weight * of(item), 0) / weightOf(items);
}

const weightOf = (items: readonly { weight: number }[]): number =>
  items.reduce((sum, { weight }) => sum + weight, 0);

function cellsOf(runs: readonly Observation[]): Cell[] {
  const floorPace = weightedMean(runs, ({ ratio }) => ratio);
  return Array.from(groupBy(runs, ({ step, machine }) => `${step.index} ${machine}`).values(), (own) => ({
    step: own[0].step,
    machine: own[0].machine,
    runs: own,
    weight: weightOf(own),
    ratio: weightedMean(own, ({ ratio }) => ratio),
    variance: floorPace ** 2 * weightedMean(own, ({ variance }) => variance),
  }));
}

/** The variance between runs of one cell: what the scenario has, what is seen beyond it, and from how many repeats. */
function spreadIn(cells: readonly Cell[]): { repeats: number; modeled: number; excess: number } {
  let [repeats, seen, modeled] = [0, 0, 0];
  for (const { runs, weight, ratio, variance } of cells) {
    const freedom = runs.length > 1 ? weight - weightedMean(runs, (run) => run.weight) : 0;
    repeats += freedom;
    seen += weight * weightedMean(runs, (run) => (run.ratio - ratio) ** 2);
    modeled += freedom * variance;
  }
  if (repeats === 0) return { repeats, modeled: 0, excess: 0 };
  return { repeats, modeled: modeled / repeats, excess: Math.max(0, seen - modeled) / repeats };
}

/** How much the cells differ from each other, beyond what their noise explains. */
function localVariance(cells: readonly Cell[], varianceOf: (cell: Cell) => number, doubt: number): number {
  const mean = weightedMean(cells, ({ ratio }) => ratio);
  const seen = Math.max(
    0,
    weightedMean(cells, (cell) => (cell.ratio - mean) ** 2 - varianceOf(cell)),
  );
  const count = cells.length - 1;
  const estimate = (PRIOR_RUNS * doubt * LOCAL_SD ** 2 + count * seen) / (PRIOR_RUNS + count);
  return Math.max(doubt * LEAST_LOCAL_SD ** 2, estimate);
}
