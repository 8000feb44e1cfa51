import type { JSX } from 'preact';
import type { ValidateResult } from '../../study/validate/validate.js';
import { Histogram, type Marker } from '../charts/histogram.js';
import { percent, plural } from '../format.js';
import { duration, moment } from '../moments.js';
import { canPromise, riskiestFirst } from '../risk-sentences.js';
import { runLabel, type ShopView } from '../shop-view.js';
import { Card, type Figure, Figures, instantFigure, Share, Table } from './parts.js';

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
      <div class="columns">
        <PileChances shop={shop} result={result} />
        <Criticality shop={shop} result={result} />
      </div>
    </>
  );
}

function riskFigures({ shop: { clock }, result }: RiskProps): Figure[] {
  const { planned, makespan, onTime, deadline } = result;
  const figures = [
    instantFigure(clock, 'On paper', planned),
    instantFigure(clock, 'Median finish', makespan.p50),
  ];
  if (!canPromise(result)) return figures;
  figures.push(instantFigure(clock, 'Promise at 90%', makespan.p90));
  if (!onTime) return figures;
  return figures.concat({
    name: 'Chance on time',
    value: percent(onTime.probability),
    note: deadline === null ? 'for every due date' : `by ${moment(clock, deadline)}`,
    verdict: onTime.probability >= 0.9 ? 'good' : 'bad',
  });
}

function PileChances({ shop: { clock }, result: { jobs } }: RiskProps): JSX.Element {
  const hasDueDates = jobs.some((job) => job.onTime);
  const hasLeadTimes = jobs.some((job) => job.withinLeadTime);
  const rows = riskiestFirst(jobs).map(({ id, completion, due, onTime, maxLeadTime, withinLeadTime }) => [
    id,
    ...(hasDueDates
      ? [
          onTime ? <Share key="share" share={onTime.probability} /> : '–',
          due === null ? '–' : moment(clock, due),
        ]
      : []),
    ...(hasLeadTimes
      ? [
          withinLeadTime ? <Share key="kept" share={withinLeadTime.probability} /> : '–',
          maxLeadTime === null ? '–' : duration(maxLeadTime),
        ]
      : []),
    moment(clock, completion.p50),
    moment(clock, completion.p90),
  ]);
  return (
    <Card title="Each pile" hint={hasDueDates ? undefined : 'No order has a due date to meet.'}>
      <Table
        label="Completion of each pile"
        head={[
          'Pile',
          ...(hasDueDates ? ['On time', 'Due'] : []),
          ...(hasLeadTimes ? ['Lead time kept', 'Lead time'] : []),
          'Median',
          '90% by',
        ]}
        rows={rows}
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
