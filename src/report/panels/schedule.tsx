import type { JSX } from 'preact';
import type { ScheduleResult } from '../../study/schedule/result.js';
import type { ValidateResult } from '../../study/validate/validate.js';
import { Histogram } from '../charts/histogram.js';
import { capital, plural } from '../format.js';
import { canPromise } from '../risk-sentences.js';
import { comparisonRows } from '../schedule-sentences.js';
import type { ShopView } from '../shop-view.js';
import { Card, Table } from './parts.js';
import { PileChances } from './risk.js';

interface ScheduleProps {
  shop: ShopView;
  result: ScheduleResult;
  /** The plan that the new one would replace, in the same replications. */
  inForce?: ValidateResult;
}

/** A plan beside the dispatch rules, as the page and the report both show it. */
export function SchedulePanels({ shop, result, inForce }: ScheduleProps): JSX.Element {
  const { risk, rules } = result;
  const [[, ...titles], ...rows] = comparisonRows(result, inForce);
  const rivals = [
    { name: 'this plan', look: 'promise', ...risk },
    { name: rules[0].rule, look: 'plan', ...rules[0].risk },
  ] as const;
  return (
    <>
      <Card
        title="Beside the dispatch rules"
        hint={`The best rule first, in ${plural(risk.replications, 'replication')} that the search never saw.`}
      >
        <Table
          label="The plan and the rules"
          head={['Dispatch', ...titles.map(capital)]}
          rows={rows}
          chosen={0}
        />
        {risk.random && (
          <Histogram
            clock={risk.clock}
            samples={rivals.map(({ name, histogram }) => ({ name, bins: histogram }))}
            markers={(canPromise(risk) ? rivals : []).map(({ name, look, makespan }) => ({
              name: `${name}, 90% by`,
              value: makespan.p90,
              look,
            }))}
          />
        )}
      </Card>
      <PileChances shop={shop} result={risk} />
    </>
  );
}
