import type { JSX } from 'preact';
import type { ValidateResult } from '../../study/validate/validate.js';
import { Histogram, type Marker } from '../charts/histogram.js';
import { percent, plural } from '../format.js';
import { duration, moment } from '../moments.js';
import { canPromise, riskiestFirst } from '../risk-sentences.js';
import { prioritiesOf, runLabel, type ShopView } from '../shop-view.js';
import { Card, type Figure, Figures, instantFigure, Share, Table, TableOfColumns } from './parts.js';

interface RiskProps {
  shop: ShopView;
  result: ValidateResult;
}

/** A validation in full, as the page and the report both show it. */
export function RiskPanels({ shop, result }: RiskProps): JSX.Element {
  const { planned, makespan, deadline, histogram, replications } = result;
  const markers: Marker[] = [{ name: 'plan', value: planned, look: 'plan' }];
  if (canPromise(result)) markers.push({ name: '90% done by', value: makespan.p90, look: 'promise' });
  if (deadline !== null) markers.push({ name: 'deadline', value: deadline, look: 'deadline' });
  return (
    <>
      <Figures figures={riskFigures({ shop, result })} />
      <PileChances shop={shop} result={result} />
      <Card
        title="When the work will be done"
        hint={
          makespan.min === makespan.max && replications > 1
            ? 'Every replication ends alike: no slack, rework or failure bears on the finish.'
            : `The makespan in ${plural(replications, 'replication')} with slack, rework and failures.`
        }
      >
        <Histogram clock={shop.clock} samples={[{ name: 'makespan', bins: histogram }]} markers={markers} />
      </Card>
      <Criticality shop={shop} result={result} />
    </>
  );
}

function riskFigures({ shop: { clock }, result }: RiskProps): Figure[] {
  const { planned, makespan, onTime, deadline, totalTardiness, weightedTardiness } = result;
  const figures = [
    instantFigure(clock, 'On paper', planned),
    instantFigure(clock, 'Median finish', makespan.p50),
  ];
  if (!canPromise(result)) return figures;
  figures.push(instantFigure(clock, 'Promise at 90%', makespan.p90));
  if (totalTardiness.max > 0) {
    const weighted =
      weightedTardiness.mean === totalTardiness.mean
        ? ''
        : `; ${duration(weightedTardiness.mean)} by priority`;
    figures.push({
      name: 'Hours late',
      value: duration(totalTardiness.mean),
      note: `in all, on average${weighted}`,
    });
  }
  if (!onTime) return figures;
  return figures.concat({
    name: 'Chance on time',
    value: percent(onTime.probability),
    note: deadline === null ? 'for every due date' : `by ${moment(clock, deadline)}`,
    verdict: onTime.probability >= 0.9 ? 'good' : 'bad',
  });
}

export function PileChances({ shop, result: { clock, jobs } }: RiskProps): JSX.Element {
  const [hasDueDates, hasLeadTimes] = [
    jobs.some((job) => job.onTime),
    jobs.some((job) => job.withinLeadTime),
  ];
  const priorities = prioritiesOf(shop);
  return (
    <Card
      title="Each pile"
      hint={hasDueDates ? 'Those at risk come first.' : 'No order has a due date to meet.'}
    >
      <TableOfColumns
        label="Completion of each pile"
        items={riskiestFirst(jobs)}
        columns={{
          Pile: ({ id }) => id,
          Priority: priorities && (({ id }) => priorities.get(id)),
          'On time': hasDueDates && (({ onTime }) => onTime && <Share share={onTime.probability} />),
          Due: hasDueDates && (({ due }) => (due === null ? null : moment(clock, due))),
          'Lead time kept':
            hasLeadTimes &&
            (({ withinLeadTime }) => withinLeadTime && <Share share={withinLeadTime.probability} />),
          'Lead time':
            hasLeadTimes && (({ maxLeadTime }) => (maxLeadTime === null ? null : duration(maxLeadTime))),
          Median: ({ completion }) => moment(clock, completion.p50),
          '90% by': ({ completion }) => moment(clock, completion.p90),
        }}
      />
    </Card>
  );
}

function Criticality({ shop, result: { criticality } }: RiskProps): JSX.Element {
  const machines = criticality.machines.filter(({ probability }) => probability > 0).slice(0, 6);
  return (
    <Card title="Most often critical" hint="How often a delay here would delay the finish.">
      <div class="side-by-side narrow">
        <Table
          label="Machines most often critical"
          head={['Machine', 'On the critical path']}
          rows={machines.map(({ id, probability }) => [id, <Share key={id} share={probability} />])}
        />
        <Table
          label="Runs most often critical"
          head={['Run', 'On the critical path']}
          rows={criticality.runs
            .slice(0, 6)
            .map((run) => [runLabel(shop, run), <Share key="share" share={run.probability} />])}
        />
      </div>
    </Card>
  );
}
