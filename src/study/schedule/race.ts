import { SIMULATION_COST } from '../../optimizer/budget.js';
import { type CostSample, costOf } from '../../optimizer/schedule/cost.js';
import { pinDelay } from '../../optimizer/schedule/pins.js';
import type { Schedule } from '../../shop/plan/sequence.js';
import type { Stages } from './stages.js';
import { sampleTask } from './tasks.js';

export interface Placed<Entrant> {
  readonly entrant: Entrant;
  /** In the replications that it was still in the race for. */
  readonly cost: number;
}

/**
 * Successive halving: all plans meet the same replications, the worse half drops out, and the rest go on to more,
 * until `finalists` are left. A plan that is later for its pins loses to one that is not, whatever it costs. Gives
 * all entrants, best first, and on a tie in the order given.
 */
export async function race<Entrant extends { readonly plan: Schedule }>(
  stages: Stages,
  entrants: readonly Entrant[],
  finalists: number,
  share: number,
): Promise<Placed<Entrant>[]> {
  let field = entrants.map((entrant) => ({
    entrant,
    delay: pinDelay(stages.problem, entrant.plan),
    sample: { finishes: [], rests: [] } as CostSample,
    cost: 0,
  }));
  const out: Placed<Entrant>[] = [];
  const heats = 1 + Math.max(0, Math.ceil(Math.log2(field.length / finalists)));
  for (let heat = 0; heat < heats; heat++) {
    out.unshift(...field.splice(heat === 0 ? Infinity : Math.max(finalists, Math.ceil(field.length / 2))));
    const plans = field.map(({ entrant }) => entrant.plan);
    // Each task makes at least one replication, which in a very large shop is all that can be afforded.
    const affordable = stages.worthOf(share / heats) / (SIMULATION_COST * plans.length);
    const lanes = Array.from({ length: Math.min(stages.lanes, Math.ceil(affordable)) }, () => plans);
    const samples = await stages.round(share / heats, sampleTask, lanes);
    field = field.map(({ entrant, delay, sample }, index) => {
      const all = [sample, ...samples.map((lane) => lane[index])];
      const merged = { finishes: all.flatMap((one) => one.finishes), rests: all.flatMap((one) => one.rests) };
      return { entrant, delay, sample: merged, cost: costOf(merged) };
    });
    field.sort(
      (a, b) =>
        a.delay - b.delay || a.cost - b.cost || entrants.indexOf(a.entrant) - entrants.indexOf(b.entrant),
    );
  }
  return [...field, ...out];
}
