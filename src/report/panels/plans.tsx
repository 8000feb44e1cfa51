import type { JSX } from 'preact';
import type { ObjectiveName, Objectives } from '../../shop/objectives.js';
import type { Clock } from '../../shop/time.js';
import type { OptimizeResult } from '../../study/optimize/result.js';
import type { Summary } from '../../study/statistics/summary.js';
import { REPORT_WIDTH } from '../charts/plot.js';
import { Convergence, Pareto } from '../charts/search.js';
import { count, hours, percent } from '../format.js';
import { duration, moment } from '../moments.js';
import { OBJECTIVE_TITLES } from '../objective-titles.js';
import { Card, type Figure, Figures, Share, Table } from './parts.js';

/** A search's result, less the plan itself. */
export type SearchSummary = Omit<OptimizeResult, 'plan' | 'criticalPath'>;

/** One plan's objectives, each against the baseline's. */
export function PlanFigures({ result, chosen }: { result: SearchSummary; chosen: number }): JSX.Element {
  const { objectives } = result.front[chosen];
  const names = new Set<ObjectiveName>(['makespan', ...result.optimized]);
  const figures = [...names].map((name) => against(name, objectives, result.baseline.objectives));
  const bound = {
    name: 'Lower bound',
    value: duration(result.lowerBound),
    note: 'no plan has a shorter makespan',
  };
  return <Figures figures={[...figures, bound]} />;
}

function against(name: ObjectiveName, plan: Objectives, baseline: Objectives): Figure {
  const figure = { name: OBJECTIVE_TITLES[name], value: duration(plan[name]) };
  const gain = baseline[name] - plan[name];
  if (Math.abs(gain) < 0.005) return { ...figure, note: 'the same as the baseline' };
  const share = baseline[name] > 0 ? ` (${percent(Math.abs(gain) / baseline[name])})` : '';
  return {
    ...figure,
    note: `${duration(Math.abs(gain))}${share} ${gain > 0 ? 'less' : 'more'} than the baseline`,
    verdict: gain > 0 ? 'good' : undefined,
  };
}

interface FrontProps {
  result: SearchSummary;
  /** An index in the result's `front`. */
  chosen: number;
  onChoose?: (index: number) => void;
}

export function SearchCharts({ result, chosen, onChoose }: FrontProps): JSX.Element {
  const { front, optimized, history, evaluations } = result;
  const [across, ...others] = optimized;
  return (
    <div class="columns">
      {others.length > 0 && (
        <Card
          title="Pareto front"
          hint="Each dot is a plan that no other beats in everything. Lower left is better."
        >
          <div class="side-by-side narrow">
            {others.map((up) => (
              <Pareto
                key={up}
                width={REPORT_WIDTH / Math.min(3, others.length)}
                front={front}
                across={across}
                up={up}
                chosen={chosen}
                onChoose={onChoose}
              />
            ))}
          </div>
        </Card>
      )}
      {history.length > 1 && (
        <Card title="Convergence" hint={`The best found so far, over ${count(evaluations)} plans tried.`}>
          <Convergence history={history} optimized={optimized} />
        </Card>
      )}
    </div>
  );
}

/** The indexes of the front, closest to the ideal first. */
export const ranksBy = (closeness: readonly number[]): number[] =>
  [...closeness.keys()].sort((a, b) => closeness[b] - closeness[a]);

export function Ranking({
  result,
  chosen,
  onChoose,
  closeness,
  most,
}: FrontProps & { closeness: readonly number[]; most?: number }): JSX.Element {
  const order = ranksBy(closeness).slice(0, most);
  const rows = order.map((index, rank) => [
    onChoose ? (
      <label key="name" class="pick">
        <input type="radio" name="plan" checked={index === chosen} onChange={() => onChoose(index)} />
        Plan {index + 1}
      </label>
    ) : (
      `Plan ${index + 1}${index === chosen ? ', chosen' : ''}`
    ),
    rank + 1,
    ...result.optimized.map((name) => hours(result.front[index].scores[name] ?? 0)),
    <Share key="closeness" share={closeness[index]} text={closeness[index].toFixed(3)} />,
  ]);
  return (
    <Table
      label="Plans ranked by TOPSIS"
      head={['Plan', 'Rank', ...result.optimized.map((name) => `${OBJECTIVE_TITLES[name]} (h)`), 'Closeness']}
      rows={rows}
      chosen={order.indexOf(chosen)}
    />
  );
}

interface PlanAtRisk {
  name: string;
  planned: number;
  makespan: Summary;
}

/** The two plans of a robust search. */
export const robustPair = ({ nominal, plan }: NonNullable<OptimizeResult['robust']>): PlanAtRisk[] => [
  { name: 'Best on paper', planned: nominal.objectives.makespan, makespan: nominal.makespan },
  { name: 'Robust plan', planned: plan.objectives.makespan, makespan: plan.makespan },
];

export function PlansAtRisk({ clock, plans }: { clock: Clock; plans: readonly PlanAtRisk[] }): JSX.Element {
  return (
    <Table
      label="Makespan of each plan under slack"
      head={['Plan', 'On paper', 'Median', '90% done by', 'Worst seen']}
      rows={plans.map(({ name, planned, makespan }) => [
        name,
        ...[planned, makespan.p50, makespan.p90, makespan.max].map((time) => moment(clock, time)),
      ])}
    />
  );
}
