import type { Outage } from '../../shop/shop.js';
import type { Dispatch, Experiment } from '../../sim/experiment.js';
import { followsPriority } from '../../sim/recovery/recovering.js';
import type { ExecutionContext } from '../runners/batches.js';
import { LEAST_GAIN } from './advice.js';
import type { Conditions } from './conditions.js';
import { contingencyPlans } from './contingencies.js';
import type { Recovery } from './results.js';
import { type Rehearsed, rehearsalTask } from './tasks.js';
import type { Playbook } from './trial.js';
import { workOf } from './workload.js';

/** A rehearsal simulates about this many runs for each candidate, within these numbers of replications. */
const REHEARSED_RUNS = 300_000;
const [FEWEST, MOST] = [12, 300];

/** What a recovery does on the spot. Only a sequence plan needs answers that fit the floor's exact state. */
export function reactionOf(
  dispatch: Dispatch,
  recovery: Recovery,
  { nominal }: Pick<Conditions, 'nominal'>,
): Recovery {
  if ('plan' in dispatch) return followsPriority(dispatch) ? 'wait' : recovery;
  // A rule gives a run its machine only as it starts, so it has nothing to reroute.
  return recovery === 'replan' && nominal ? 'replan' : 'wait';
}

/**
 * Makes a recovery ready. A priority plan suits the floor in whatever state, so one is made for each breakdown once,
 * not in every replication. It is kept if it does better in a rehearsal, on draws that the study never uses.
 */
export async function preparePlaybook(
  experiment: Experiment,
  recovery: Recovery,
  conditions: Conditions,
  breakdowns: readonly Outage[],
  context: ExecutionContext,
): Promise<Playbook> {
  const reaction = reactionOf(experiment.dispatch, recovery, conditions);
  let best: Playbook = { reaction, contingencies: [] };
  // With nothing random, no priority plan can do better than the sequence that is made on the spot.
  if (recovery === 'wait' || (reaction !== 'wait' && conditions.nominal)) return best;
  const affordable = Math.ceil(REHEARSED_RUNS / workOf(experiment.shop, reaction));
  const count = conditions.nominal ? 1 : Math.max(FEWEST, Math.min(MOST, affordable));
  const beginningOf = ({ from }: Outage): number => Math.max(from, experiment.from?.time ?? 0);

  for (const at of new Set(breakdowns.map(beginningOf).sort((a, b) => a - b))) {
    const earlier = breakdowns.filter((breakdown) => beginningOf(breakdown) < at);
    const beginning = breakdowns.filter((breakdown) => beginningOf(breakdown) === at);
    const emergency = { experiment, conditions, playbook: best, at, earlier, beginning };
    const { contingencies } = best;
    const plans = await contingencyPlans(emergency, recovery, context);
    if (plans.length === 0) continue;
    const candidates = [
      best,
      ...plans.map((plan) => ({ reaction, contingencies: [...contingencies, { at, plan }] })),
    ];
    const rehearsal = { experiment, conditions, breakdowns: [...earlier, ...beginning], count };
    const rehearsed = await Promise.all(
      candidates.map(async (playbook) => ({
        playbook,
        figures: await context.runner.run(rehearsalTask, { ...rehearsal, playbook }),
      })),
    );
    context.signal?.throwIfAborted();
    best = rehearsed.reduce((chosen, other) =>
      isBetter(other.figures, chosen.figures) ? other : chosen,
    ).playbook;
  }
  return best;
}

/** By the first figure in which the two differ by enough to be worth a change of plan. */
function isBetter(a: Rehearsed, b: Rehearsed): boolean {
  const gain = a
    .map((figure, index) => b[index] - figure)
    .find((difference) => Math.abs(difference) >= LEAST_GAIN);
  return gain !== undefined && gain > 0;
}
