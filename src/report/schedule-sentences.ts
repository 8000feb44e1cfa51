import type { Violation } from '../shop/check/check.js';
import type { Plan } from '../shop/format/plan.js';
import { listOf } from '../shop/input/suggest.js';
import type { RuleComparison, ScheduleResult, Verdict } from '../study/schedule/result.js';
import type { ValidateResult } from '../study/validate/validate.js';
import { hours, percent, plural } from './format.js';
import { duration, instantCell } from './moments.js';
import { promiseSentences } from './risk-sentences.js';

/** What `schedule` concludes: pins missed, the jobs at risk, the promise, the best rule beside it, and how to follow the plan. */
export const scheduleSentences = (result: ScheduleResult): string[] => [
  ...missedPins(result.violations),
  ...promiseSentences(result.risk),
  besideBestRule(result),
  ...(result.heldRuns > 0 && result.verdict !== 'better'
    ? [
        `But the rules are free to move the ${plural(result.heldRuns, 'pinned or frozen run')} that the plan keeps in place.`,
      ]
    : []),
  howToFollow(result.plan),
];

function missedPins(violations: readonly Violation[]): string[] {
  const late = violations
    .filter(({ constraint }) => constraint === 'pinned')
    .map(
      ({ job, step, run = 1, by }) =>
        `${job} ${step}${run > 1 ? ` run ${run}` : ''} starts ${duration(by)} late`,
    );
  return late.length > 0 ? [`No plan was found that keeps every pin: ${listOf(late)}.`] : [];
}

export const howToFollow = ({ follow }: Plan): string =>
  follow === 'priority'
    ? 'Follow the plan by priority: of the runs that are ready, start the lowest rank first, on its planned machine or else on any that is free.'
    : 'Follow the plan in sequence: each machine does its runs in their planned order.';

const overdue = ({ totalTardiness, leadTimeOverrun }: ValidateResult): number =>
  totalTardiness.mean + leadTimeOverrun.mean;
const weightedOverdue = ({ weightedTardiness, leadTimeOverrun }: ValidateResult): number =>
  weightedTardiness.mean + leadTimeOverrun.mean;
const meanCompletion = ({ totalCompletion, jobs }: ValidateResult): number =>
  totalCompletion.mean / Math.max(1, jobs.length);
const hasPriorities = (risks: readonly ValidateResult[]): boolean =>
  risks.some((risk) => hours(weightedOverdue(risk)) !== hours(overdue(risk)));

/** Says plainly whether the plan is worth more than the best dispatch rule, and by what. */
export function besideBestRule({ risk, rules: [best], verdict }: RuleComparison): string {
  if (verdict === 'as good')
    return `The rule ${best.rule} does as well as this plan, within what the replications can tell.`;
  return verdict === 'better'
    ? withGains(`The plan does better than the best rule, ${best.rule}`, risk, best.risk)
    : withGains(`The rule ${best.rule} does better than this plan`, best.risk, risk);
}

/** Says whether a new plan is worth adopting. */
export function besidePlanInForce(risk: ValidateResult, inForce: ValidateResult, verdict: Verdict): string {
  if (verdict === 'as good') return 'Keep the plan in force: it does as well as the new one.';
  return verdict === 'better'
    ? withGains('The new plan does better than the plan in force', risk, inForce)
    : withGains('Keep the plan in force, which does better than the new one', inForce, risk);
}

function withGains(lead: string, first: ValidateResult, second: ValidateResult): string {
  const sooner = (what: string, by: number): string[] =>
    Number(hours(by)) === 0 ? [] : [`${what} ${duration(Math.abs(by))} ${by > 0 ? 'sooner' : 'later'}`];
  const [late, lateOtherwise] = [first, second].map(weightedOverdue).map(hours);
  const lateness = hasPriorities([first, second]) ? 'weighted hours' : 'hours';
  const gains = [
    ...(late === lateOtherwise ? [] : [`${late} ${lateness} late in all against ${lateOtherwise}`]),
    ...sooner('the 90% finish', second.makespan.p90 - first.makespan.p90),
    ...sooner('the average job done', meanCompletion(second) - meanCompletion(first)),
  ];
  return gains.length > 0 ? `${lead}: ${gains.join(', ')}.` : `${lead}.`;
}

/** The plan and the rules as a table: its header, and then its rows. */
export function comparisonRows({ risk, rules }: RuleComparison, inForce?: ValidateResult): string[][] {
  const all = [
    { name: 'this plan', risk },
    ...(inForce ? [{ name: 'plan in force', risk: inForce }] : []),
    ...rules.map(({ rule, risk }) => ({ name: rule, risk })),
  ];
  const { clock, jobs, onTime } = risk;
  const hasLimits = jobs.some((job) => job.onTime || job.withinLeadTime);
  const columns: [string, false | ((one: ValidateResult) => string)][] = [
    ['hours late', hasLimits && ((one) => hours(overdue(one)))],
    ['weighted', hasPriorities(all.map((one) => one.risk)) && ((one) => hours(weightedOverdue(one)))],
    ['all on time', onTime !== null && ((one) => percent(one.onTime?.probability ?? 1))],
    ['90% finish', (one) => instantCell(clock, one.makespan.p90)],
    ['average job done', (one) => instantCell(clock, meanCompletion(one))],
  ];
  const shown = columns.flatMap(([title, cell]) => (cell ? [{ title, cell }] : []));
  return [
    ['', ...shown.map(({ title }) => title)],
    ...all.map((one) => [one.name, ...shown.map(({ cell }) => cell(one.risk))]),
  ];
}
