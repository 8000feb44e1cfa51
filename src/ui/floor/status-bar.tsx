import type { JSX } from 'preact';
import { hours, signedHours } from '../../report/format.js';
import { moment } from '../../report/moments.js';
import { type Figure, Figures } from '../../report/panels/parts.js';
import type { Clock } from '../../shop/time.js';
import type { Control, TwinState } from '../../twin/state.js';
import { Field, Select } from '../controls.js';
import { Icon } from '../icons.js';
import { useRoom } from '../room.js';

/** The clock, the forecast finish and the drift. */
export function Outlook({
  state,
  now,
  inThePast,
}: {
  state: TwinState;
  now: number;
  inThePast: boolean;
}): JSX.Element {
  const { clock } = useRoom().shop;
  const jobs = Object.values(state.jobs);
  const done = jobs.filter((job) => job.done).length;
  const machines = Object.values(state.machines);
  const having = (status: string): number => machines.filter((machine) => machine.status === status).length;
  const troubles = ['down', 'unknown'].filter(having).map((status) => `${having(status)} ${status}`);
  return (
    <Figures
      figures={[
        {
          name: 'Clock',
          value: moment(clock, now),
          note: inThePast ? 'looking back' : pace(state, now, clock),
        },
        ...forecastFigures(state, clock, done === jobs.length, inThePast),
        {
          name: 'Piles done',
          value: `${done} of ${jobs.length}`,
          note: [`${having('working')} of ${machines.length} machines working`, ...troubles].join(', '),
        },
      ]}
    />
  );
}

function pace({ control, realTime, machines }: TwinState, now: number, clock: Clock): string {
  const hour = clock.dated ? `hour ${hours(now)}, ` : '';
  if (control) return hour + (control.finished ? 'finished' : control.playing ? 'running' : 'paused');
  if (realTime) return 'following the wall clock';
  return now === 0 && Object.values(machines).every(({ status }) => status === 'unknown')
    ? 'no event yet'
    : 'at the latest event';
}

function forecastFigures(
  { forecast }: TwinState,
  clock: Clock,
  finished: boolean,
  inThePast: boolean,
): Figure[] {
  const name = finished ? 'Finished' : 'Forecast finish';
  if (!forecast) {
    const note = inThePast ? 'not kept for the past' : 'being worked out';
    return [name, 'Drift'].map((name) => ({ name, value: '–', note }));
  }
  const { makespan, drift } = forecast;
  const atPace = forecast.offPace ? ", at the floor's own pace" : '';
  const standing = Math.abs(drift) < 0.05 ? 'on' : drift > 0 ? 'behind' : 'ahead of';
  return [
    {
      name,
      value: moment(clock, makespan.p50),
      note: finished ? 'all runs are done' : `90% sure by ${moment(clock, makespan.p90)}${atPace}`,
    },
    {
      name: 'Drift',
      value: `${signedHours(drift)} h`,
      note: `${standing} the plan${finished ? '' : ' so far'}`,
      verdict: standing === 'behind' ? 'bad' : 'good',
    },
  ];
}

const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 5, 10, 25, 100];

export function Transport({ playing, speed, finished }: Control): JSX.Element {
  const { act, control } = useRoom();
  const speeds = [...new Set([...SPEEDS, speed])].sort((a, b) => a - b);
  return (
    <div class="form transport">
      <button
        type="button"
        class="primary"
        onClick={() => act(() => control(playing && !finished ? 'pause' : 'play'))}
      >
        <Icon name={playing && !finished ? 'pause' : 'play'} />{' '}
        {finished ? 'Run again' : playing ? 'Pause' : 'Play'}
      </button>
      <button
        type="button"
        title="Go on to the next event"
        disabled={finished}
        onClick={() => act(() => control('step'))}
      >
        <Icon name="step" /> Step
      </button>
      <button type="button" title="Go back to hour 0" onClick={() => act(() => control('reset'))}>
        <Icon name="reset" /> Reset
      </button>
      <Select
        label="Speed"
        value={String(speed)}
        options={speeds.map((each) => [String(each), `${each} h a second`])}
        onChange={(value) => act(() => control('speed', Number(value)))}
      />
    </div>
  );
}

interface HistoryProps {
  /** Undefined for the present. */
  at: number | undefined;
  present: number;
  onChange(at: number | undefined): void;
}

const HISTORY_STEPS = 500;

export function History({ at, present, onChange }: HistoryProps): JSX.Element {
  const { clock } = useRoom().shop;
  const go = (time: number): void => onChange(time < present ? Math.max(0, time) : undefined);
  return (
    <div class="form transport">
      <Field label="Look back">
        {(id) => (
          <input
            id={id}
            type="range"
            max={HISTORY_STEPS}
            disabled={present === 0}
            value={at === undefined ? HISTORY_STEPS : Math.round((HISTORY_STEPS * at) / present)}
            aria-valuetext={moment(clock, at ?? present)}
            onInput={({ currentTarget: { valueAsNumber } }) => go((valueAsNumber / HISTORY_STEPS) * present)}
          />
        )}
      </Field>
      <button type="button" disabled={(at ?? present) === 0} onClick={() => go((at ?? present) - 1)}>
        −1 h
      </button>
      <button type="button" disabled={at === undefined} onClick={() => go((at ?? present) + 1)}>
        +1 h
      </button>
      <button type="button" class="primary" disabled={at === undefined} onClick={() => onChange(undefined)}>
        Back to now
      </button>
    </div>
  );
}
