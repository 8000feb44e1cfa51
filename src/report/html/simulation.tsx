import type { JSX } from 'preact';
import type { SimulateResult } from '../../study/simulate.js';
import { count, hours, percent, plural } from '../format.js';
import { dateOf, duration, moment } from '../moments.js';
import { Card, Conclusion, Figures, instantFigure, Share, Table, TableOfColumns } from '../panels/parts.js';
import { lateJobsSentence } from '../risk-sentences.js';
import { prioritiesOf, type ShopView } from '../shop-view.js';
import { ScheduleCharts, type Subject } from './schedule.js';

export function SimulationReport({ result, ...subject }: Subject & { result: SimulateResult }): JSX.Element {
  const { objectives, machines, jobs, workInProgress } = result;
  const { clock } = subject.view;
  const priorities = prioritiesOf(subject.view);
  return (
    <>
      <Conclusion sentences={simulationSentences(subject.view, result)} />
      <Figures
        figures={[
          instantFigure(clock, clock.dated ? 'Finish' : 'Makespan', objectives.makespan),
          { name: 'Total load', value: duration(objectives.totalLoad) },
          { name: 'Total completion', value: duration(objectives.totalCompletion) },
          ...(priorities
            ? [{ name: 'Weighted tardiness', value: duration(objectives.weightedTardiness) }]
            : []),
          {
            name: 'Piles in progress',
            value: workInProgress.mean.toFixed(1),
            note: `on average; ${workInProgress.peak} at most`,
          },
        ]}
      />
      <ScheduleCharts {...subject} title="The schedule" timeline={result} />
      <Card title="Machines" hint="Hours in each status, up to the makespan.">
        <Table
          label="Hours of each machine"
          head={['Machine', 'Working', 'Setup', 'Idle', 'Down', 'Off', 'Utilization']}
          rows={machines.map(({ id, working, setup, idle, down, off, utilization }) => [
            id,
            ...[working, setup, idle, down, off].map(hours),
            <Share key="share" share={utilization} />,
          ])}
        />
      </Card>
      <Card title="Piles">
        <TableOfColumns
          label="Times of each pile"
          items={jobs.toSorted((a, b) => b.tardiness - a.tardiness)}
          columns={{
            Pile: ({ id }) => id,
            Priority: priorities && (({ id }) => priorities.get(id)),
            Start: ({ start }) => moment(clock, start),
            Completion: ({ completion }) => moment(clock, completion),
            Waiting: ({ waiting }) => duration(waiting),
            Due: ({ due }) => (due === null ? null : moment(clock, due)),
            'Late by': ({ tardiness }) => (tardiness > 0 ? duration(tardiness) : null),
          }}
        />
      </Card>
    </>
  );
}

function simulationSentences({ clock }: ShopView, result: SimulateResult): string[] {
  const { objectives, jobs, machines, consumables } = result;
  const date = dateOf(clock, objectives.makespan);
  const busiest = machines.reduce((a, b) => (b.utilization > a.utilization ? b : a));
  const promised = jobs.filter((job) => job.due !== null);
  const late = promised.filter((job) => job.tardiness > 0).length;
  return [
    ...(late > 0 ? [lateJobsSentence(jobs)] : []),
    `The work is done after ${duration(objectives.makespan)}${date ? `, on ${date}` : ''}.`,
    ...(promised.length > 0
      ? [`Due dates: ${promised.length - late} of ${count(promised.length)} are met.`]
      : []),
    `It takes ${plural(result.operations.length, 'run')}, and ${busiest.id} is the busiest machine at ${percent(busiest.utilization)}.`,
    ...Object.entries(consumables).map(([name, amount]) => `It uses ${count(amount)} ${name}.`),
  ];
}
