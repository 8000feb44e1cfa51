import { SIMULATION_COST } from '../../optimizer/budget.js';
import { type Grain, stagesAt } from '../../optimizer/schedule/perturbation.js';
import { meanOfPriorities, type Priorities } from '../../optimizer/schedule/priorities.js';
import { effortOf } from './effort.js';
import type { Stages } from './stages.js';
import { evolveTask } from './tasks.js';

/** The spread at the start of a search and at its end. */
const WIDE = 0.28;
const NARROW = 0.06;
/**
 * How many spreads the priorities would wander by chance alone over a whole search. With few trials for each
 * unknown, little can be learned, and wandering further would only spoil a good start.
 */
const wandering = (pairsEach: number): number => Math.min(2.5, 0.35 * Math.sqrt(pairsEach));
/** With fewer trials than this for each step of each job, steps are moved alike in all jobs of a product. */
const PAIRS_FOR_EACH_STAGE = 15;
const LONGEST_STRIDE = 0.3;
/** Lanes meet at least this often, and so that no task takes longer than a person waits after Ctrl-C. */
const FEWEST_ROUNDS = 16;
const MOST_RUNS_TIMED = 4_000_000;

/**
 * Evolves each of the starts for a share of the budget. Where there are more lanes than starts, several lanes evolve
 * the same one, and go on from their mean after each round.
 */
export async function evolveAll(
  stages: Stages,
  starts: readonly Priorities[],
  share: number,
): Promise<Priorities[]> {
  const { shop } = stages.problem;
  const lanesEach = Math.ceil(stages.lanes / starts.length);
  const perLane = stages.worthOf(share) / (lanesEach * starts.length);
  const pairs = perLane / (2 * SIMULATION_COST);
  const wanted = Math.max(FEWEST_ROUNDS, (perLane * effortOf(shop)) / MOST_RUNS_TIMED);
  const rounds = Math.floor(Math.min(wanted, pairs / 8));
  const grain: Grain = lanesEach * pairs < PAIRS_FOR_EACH_STAGE * shop.stageCount ? 'product' : 'job';
  const unknowns = shop.jobs.length + stagesAt(shop, grain);
  // The mean of several lanes wanders less than each of them, so each may take longer strides.
  const stride = Math.min(
    LONGEST_STRIDE,
    wandering((lanesEach * pairs) / unknowns) * Math.sqrt(lanesEach / pairs),
  );
  let present = [...starts];
  for (let round = 0; round < rounds && !stages.isOver; round++) {
    const progress = round / rounds;
    const spread = WIDE * (NARROW / WIDE) ** progress;
    const works = present.flatMap((start) =>
      Array.from({ length: lanesEach }, () => ({
        start,
        grain,
        spread,
        stride: stride * Math.min(1, 2 * (1 - progress)),
      })),
    );
    const ends = await stages.round(share / rounds, evolveTask, works);
    present = present.map((_, index) =>
      meanOfPriorities(ends.slice(index * lanesEach, (index + 1) * lanesEach)),
    );
  }
  return present;
}
