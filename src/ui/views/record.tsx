import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { count, percent, plural } from '../../report/format.js';
import { learnedSentences } from '../../report/learned-sentences.js';
import { duration, moment } from '../../report/moments.js';
import { Card, type Figure, Figures, Share, TableOfColumns } from '../../report/panels/parts.js';
import type { Forecast } from '../../study/forecast/forecast.js';
import type { Kpis } from '../../study/kpis/kpis.js';
import type { PastPromises, TwinState } from '../../twin/state.js';
import { Choice, Empty, Problem } from '../controls.js';
import { useLatest } from '../latest.js';
import { useRoom } from '../room.js';

/** How a live floor has done: against the scenario, the plan and past promises, and machine by machine. */
export function RecordView({ state }: { state: TwinState }): JSX.Element {
  const { forecast } = state;
  const { answer: promises } = useLatest<PastPromises>('api/promises', forecast);
  return (
    <>
      <Figures figures={[...conductFigures(forecast), promisesFigure(promises)]} />
      {forecast && <p>{learnedSentences(forecast).join(' ')}</p>}
      <Effectiveness state={state} />
      {promises && promises.days.length > 0 && <PromisesByDay {...promises} />}
    </>
  );
}

function conductFigures(forecast: Forecast | null): Figure[] {
  if (!forecast) return [];
  const { pace, offPace, adherence, offPlan } = forecast;
  return [
    {
      name: 'Pace',
      value: `${pace.toFixed(2)}×`,
      note: "the scenario's working time",
      verdict: offPace ? 'bad' : undefined,
    },
    {
      name: 'Kept to the plan',
      value: adherence === null ? '–' : percent(adherence),
      note: adherence === null ? 'no start to judge yet' : 'of recent starts',
      verdict: offPlan ? 'bad' : undefined,
    },
  ];
}

function promisesFigure(promises: PastPromises | undefined): Figure {
  const name = 'Promises held';
  if (!promises || promises.share === null) return { name, value: '–', note: 'none can be judged yet' };
  return {
    name,
    value: percent(promises.share),
    note: `of ${plural(promises.judged, 'promise')} made at 90%`,
  };
}

const DAYS_LISTED = 14;

function PromisesByDay({ days }: PastPromises): JSX.Element {
  const { clock } = useRoom().shop;
  return (
    <Card
      title="What was promised"
      hint="Each day's first forecast, and how its promises for single piles turned out."
    >
      <TableOfColumns
        label="Forecasts by day"
        items={days.slice(-DAYS_LISTED).reverse()}
        columns={{
          'Made on': ({ time }) => moment(clock, time),
          'Median finish': ({ p50 }) => moment(clock, p50),
          '90% by': ({ p90 }) => moment(clock, p90),
          Held: ({ judged, held }) => (judged > 0 ? `${count(held)} of ${count(judged)}` : null),
        }}
      />
    </Card>
  );
}

const SPANS = { 8: 'Last 8 hours', 24: 'Last day', 168: 'Last week', Infinity: 'Since the start' };

function Effectiveness({ state }: { state: TwinState }): JSX.Element {
  const [span, setSpan] = useState('24');
  const from = Math.max(0, state.time - Number(span));
  const { answer, problem } = useLatest<Kpis>(`api/kpis?from=${from.toFixed(6)}`, state);
  return (
    <Card
      title="Equipment effectiveness"
      hint="As ISO 22400 defines it: OEE is availability times performance times quality."
      tools={<Choice<string> label="Span" value={span} options={SPANS} onChange={setSpan} />}
    >
      <Problem message={problem} />
      {answer &&
        (answer.to > answer.from ? <KpiTables {...answer} /> : <Empty>Nothing has happened yet.</Empty>)}
    </Card>
  );
}

function KpiTables({ machines, throughput, workInProgress, downtime }: Kpis): JSX.Element {
  const shareOf = (share: number | null): string | null => (share === null ? null : percent(share));
  return (
    <>
      <p>
        {plural(throughput.jobs, 'pile')} done, with {(workInProgress.mean ?? 0).toFixed(1)} in progress on
        average.
      </p>
      <div class="side-by-side">
        <TableOfColumns
          label="Effectiveness of each machine"
          items={machines}
          columns={{
            Machine: ({ id }) => id,
            Availability: ({ availability }) => shareOf(availability),
            Performance: ({ performance }) => shareOf(performance),
            Quality: ({ quality }) => shareOf(quality),
            OEE: ({ oee }) => (oee === null ? null : <Share share={oee} />),
          }}
        />
        <TableOfColumns
          label="Downtime"
          items={downtime}
          columns={{
            Down: ({ machine }) => machine,
            Reason: ({ reason, planned }) => reason ?? (planned ? 'planned' : null),
            For: ({ hours }) => duration(hours),
          }}
        />
      </div>
    </>
  );
}
