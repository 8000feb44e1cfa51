import type { JSX } from 'preact';
import type { OptimizeResult } from '../../study/optimize/result.js';
import type { SimulateResult } from '../../study/simulate.js';
import { percent, plural } from '../format.js';
import { dateOf, duration } from '../moments.js';
import { OBJECTIVE_TITLES } from '../objective-titles.js';
import { Card, Conclusion, Table } from '../panels/parts.js';
import { PlanFigures, PlansAtRisk, Ranking, robustPair, SearchCharts } from '../panels/plans.js';
import { robustPromise } from '../risk-sentences.js';
import type { ShopView } from '../shop-view.js';
import { ScheduleCharts, type Subject } from './schedule.js';

interface OptimizationProps extends Subject {
  result: OptimizeResult;
  timeline: SimulateResult;
}

const PLANS_LISTED = 12;

export function OptimizationReport({ result, timeline, ...subject }: OptimizationProps): JSX.Element {
  const { front, optimized, weights, robust, violations } = result;
  const weighing = optimized.map(
    (name) => `${OBJECTIVE_TITLES[name].toLowerCase()} ${percent(weights[name] ?? 0)}`,
  );
  return (
    <>
      <Conclusion sentences={planSentences(subject.view, result)} />
      <PlanFigures result={result} chosen={0} />
      {violations.length > 0 && (
        <Card title="Limits that the plan breaks">
          <Table
            label="Limits broken"
            head={['Pile', 'Limit', 'Broken by']}
            rows={violations.map(({ job, constraint, by, step }) => [
              job,
              { due: 'due date', maxLeadTime: 'lead time', pinned: `pinned start of ${step}` }[constraint],
              duration(by),
            ])}
          />
        </Card>
      )}
      {robust && (
        <Card
          title="On paper and on the floor"
          hint={`The makespan in ${plural(robust.replications, 'replication')} that the search never saw.`}
        >
          <PlansAtRisk clock={subject.view.clock} plans={robustPair(robust)} />
        </Card>
      )}
      <ScheduleCharts {...subject} title="The plan" timeline={timeline} />
      {front.length > 1 && (
        <Card
          title={
            front.length > PLANS_LISTED ? `The best ${PLANS_LISTED} plans of ${front.length}` : 'Ranking'
          }
          hint={`By TOPSIS closeness to the ideal, with the weights ${weighing.join(', ')}.${robust ? ' The figures are under slack, and the makespan is its 90th percentile.' : ''}`}
        >
          <Ranking
            most={PLANS_LISTED}
            result={result}
            chosen={0}
            closeness={front.map((plan) => plan.closeness)}
          />
        </Card>
      )}
      <SearchCharts result={result} chosen={0} />
    </>
  );
}

function planSentences({ clock }: ShopView, result: OptimizeResult): string[] {
  const {
    objectives: { makespan },
    baseline,
    robust,
    front,
    violations,
    stopped,
  } = result;
  const date = dateOf(clock, makespan);
  const onPaper = `On paper the plan is done after ${duration(makespan)}${date ? `, on ${date}` : ''}.`;
  return [
    violations.length > 0 && `No plan found keeps every limit; this one breaks ${violations.length}.`,
    robust && robustPromise(clock, robust),
    onPaper,
    `The baseline (${baseline.name}) takes ${duration(baseline.objectives.makespan)}.`,
    front.length > 1 &&
      `The plan ranks first of ${plural(front.length, 'plan')} that no other beats in everything.`,
    stopped === 'optimal' && 'It is proven optimal.',
    stopped === 'aborted' && 'The search was stopped early.',
  ].filter((sentence) => typeof sentence === 'string');
}
