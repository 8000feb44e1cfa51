import { replan } from '../../optimizer/replan.js';
import type { Shop } from '../../shop/shop.js';
import { compareCompletions } from '../../sim/recovery/lookahead.js';
import type { Reaction } from '../../sim/recovery/recovering.js';
import { reroute } from '../../sim/recovery/reroute.js';
import type { Conditions } from './conditions.js';

/** The default budgets, in runs timed and at most in evaluations: for each of many replications, and for one nominal run. */
const EACH = { runs: 125_000, evaluations: 1000 };
const ONCE = { runs: 20_000_000, evaluations: 50_000 };
/** Of the budget, for a random failure. */
const ROUTINE_SHARE = 1 / 8;
/** A larger shop has both more failures and dearer searches, so it searches after only some, and reroutes between. */
const RUNS_PER_STRIDE = 150;
/** Of the time left. Luck may well undo a smaller gain, so jobs are not held back for one. */
const SURE_GAIN = 0.02;

/** Has the optimizer plan all unstarted runs again. It starts from the rerouted plan, and so does no worse. */
export function replanning(shop: Shop, { seed, nominal, evaluations, objectives }: Conditions): Reaction {
  const most = nominal ? ONCE : EACH;
  const budget = evaluations ?? Math.min(most.evaluations, Math.ceil(most.runs / Math.max(1, shop.runCount)));
  const stride = Math.ceil(shop.runCount / RUNS_PER_STRIDE);
  const forMakespan = objectives?.every((name) => name === 'makespan') ?? true;
  return (lookahead, standing, alarm) => {
    const start = forMakespan ? reroute(lookahead, standing, alarm) : standing;
    if (alarm.routine && alarm.earlier % stride !== 0) return start;
    const share = alarm.routine ? ROUTINE_SHARE : 1;
    const found = lookahead.play(
      replan(lookahead.situation, start, { seed, evaluations: Math.ceil(share * budget), objectives }),
    );
    if (!forMakespan) return lookahead.outlook();
    const promises = lookahead.comparePromises(found, start);
    if (promises !== 0) return promises < 0 ? lookahead.outlook() : start;
    const timeLeft = start.makespan - (lookahead.situation.from?.time ?? 0);
    const isSure = nominal || start.makespan - found.makespan >= SURE_GAIN * timeLeft;
    const isWorthIt =
      lookahead.compare(found, start) < 0 && (isSure || compareCompletions(found, start) <= 0);
    return isWorthIt ? lookahead.outlook() : start;
  };
}
