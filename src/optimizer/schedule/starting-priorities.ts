import type { Schedule } from '../../shop/plan/sequence.js';
import { NONE, type Shop } from '../../shop/shop.js';
import { hasStarted, type Situation } from '../../shop/snapshot.js';
import { kernelFor, nominalSchedule } from '../../sim/experiment.js';
import { RULE_NAMES, type RuleName, STATIC_RULES } from '../../sim/policies/dispatch-rules.js';
import { limitsOf, slipOf } from '../evaluation/limits.js';
import { expectedShop } from '../expected-shop.js';
import type { Problem } from '../problem.js';
import { everyRule } from '../seeds.js';
import { ranksByDueDate } from './due-date-ranks.js';
import { neverHeld, openingRuns, type Priorities, planOf, ranksFrom } from './priorities.js';

/** A rule that ranks anew at each start looks at every job each time, which beyond this would take minutes. */
const MOST_JOBS_TIMES_RUNS = 20_000_000;

export const rulesFor = ({ jobs, runCount }: Shop): readonly RuleName[] =>
  jobs.length * runCount > MOST_JOBS_TIMES_RUNS ? STATIC_RULES : RULE_NAMES;

/** What each rule does when every run takes its mean time. */
export function playRules({ shop, from }: Situation): Schedule[] {
  const meanTimes = expectedShop(shop);
  return rulesFor(shop).map((rule) => nominalSchedule({ shop: meanTimes, from, dispatch: { rule } }));
}

/** The standing plan's, each rule's own, the order in which each rule would start the runs, and some by due date. */
export function startingPriorities(problem: Problem, ruled: readonly Schedule[]): Priorities[] {
  const { shop, standing } = problem;
  const ownRanks = everyRule(shop).map((rank) => Array.from(shop.jobOfRun, (_, run) => rank?.(run, 0) ?? 0));
  const unheld = [...ownRanks, ...ranksByDueDate(shop), ...ruled.map(({ start }) => start)].map((keys) => ({
    rank: ranksFrom(problem, keys),
    hold: neverHeld(shop),
  }));
  const held = shop.jobs.some(({ maxLeadTime }) => maxLeadTime < Infinity)
    ? ruled.flatMap((plan) => heldForLeadTimes(problem, plan))
    : [];
  return [...(standing ? [prioritiesOf(problem, standing)] : []), ...unheld, ...held];
}

/** A plan read as priorities. A job with a lead time to keep is held until the plan begins it. */
export function prioritiesOf(problem: Problem, { rank, start, follow }: Schedule): Priorities {
  return {
    rank: ranksFrom(problem, follow === 'priority' && rank ? rank : start),
    hold: holdsAt(problem, (_, opening) => Math.min(...opening.map((run) => start[run]))),
  };
}

/** Holds are put off again this often at most, and in a large shop until this many runs have been timed. */
const PUTTING_OFF = { rounds: 64, runs: 20_000 };

/**
 * Holds just in time for `plan`. A job that is begun later may also end later, as across a break, so they are then
 * put off again and again; the round that overruns least is given too, if it is not the first.
 */
function heldForLeadTimes(problem: Problem, plan: Schedule): Priorities[] {
  const onMeanTimes = { ...problem, shop: expectedShop(problem.shop) };
  const { shop } = onMeanTimes;
  const leadTimes = limitsOf(problem).filter(({ constraint }) => constraint === 'maxLeadTime');
  const rounds = Math.min(PUTTING_OFF.rounds, PUTTING_OFF.runs / shop.runCount);
  const first = justInTime(problem, plan);
  let [latest, best, least] = [first, first, Infinity];
  for (let round = 1; round < rounds && least > 0; round++) {
    const timing = kernelFor({ ...onMeanTimes, dispatch: { plan: planOf(onMeanTimes, latest) } }).run();
    const overrun = leadTimes.reduce((sum, limit) => sum + Math.max(0, slipOf(shop, limit, timing)), 0);
    if (overrun < least) [best, least] = [latest, overrun];
    latest = { ...first, hold: justInTime(problem, timing.schedule()).hold };
  }
  return best === first ? [first] : [first, best];
}

/** Begins each job with a lead time no sooner than would keep it, were it to end as in `plan`. */
function justInTime(problem: Problem, { start, end }: Schedule): Priorities {
  const hold = holdsAt(problem, (job) => {
    const { firstRun, runCount, maxLeadTime } = problem.shop.jobs[job];
    return end.subarray(firstRun, firstRun + runCount).reduce((a, b) => Math.max(a, b)) - maxLeadTime;
  });
  return { rank: ranksFrom(problem, start), hold };
}

function holdsAt({ shop, from }: Problem, timeOf: (job: number, opening: number[]) => number): Float64Array {
  return Float64Array.from(shop.jobs, (job, index) => {
    if (job.maxLeadTime === Infinity) return NONE;
    const opening = openingRuns(shop, job);
    return opening.some((run) => hasStarted(from, run))
      ? NONE
      : Math.max(job.release, timeOf(index, opening));
  });
}
