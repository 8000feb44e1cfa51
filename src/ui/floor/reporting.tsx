import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { runKey, runLabel, type ShopView } from '../../report/shop-view.js';
import type { RunName } from '../../shop/names.js';
import type { FloorTimeline } from '../../twin/room/protocol.js';
import type { TwinState } from '../../twin/state.js';
import { Dialog, Form, HoursInput, InstantInput, Select } from '../controls.js';
import { call, freshId } from '../http.js';
import { useRoom } from '../room.js';
import { runOn } from './machines.js';

export const SOURCE = 'control-room';
const SECOND = 1 / 3600;

export type Report = { machine: string } & (
  | ({ type: 'started' | 'finished' } & RunName)
  | { type: 'down'; for?: number }
  | { type: 'up' }
);

export function reportWords(shop: ShopView, report: Report): string {
  if (report.type === 'down') return `${report.machine} broke down`;
  if (report.type === 'up') return `${report.machine} was repaired`;
  return `${report.machine} ${report.type} ${runLabel(shop, report)}`;
}

export interface Reporter {
  /** `when` is as typed, and empty for now. */
  send(report: Report, when: string): void;
  undo(event: string, time: number | string): void;
}

export function useReporter(state: TwinState, wallTime: () => number): Reporter {
  const { shop, act, notify } = useRoom();
  // A scenario with no start, or one still ahead, is not tied to the wall clock: there, now is just after the latest event.
  const now = (): number =>
    Math.max(state.time + SECOND, state.realTime || shop.clock.dated ? wallTime() : 0);
  const post = (event: object): Promise<Response> =>
    call('api/events', { body: { source: SOURCE, ...event } });
  const undo: Reporter['undo'] = (event, time) =>
    act(() => post({ id: `undo-${event}`, time, type: 'retracted', event }), 'The report was taken back.');
  const send: Reporter['send'] = (report, when) =>
    act(async () => {
      // Events of one instant apply in the order of their ids.
      const [id, time] = [
        `${Date.now()}-${freshId()}`,
        when === '' ? now() : shop.clock.dated ? when : Number(when),
      ];
      await post({ id, time, ...report });
      notify({ text: `Reported: ${reportWords(shop, report)}.`, undo: () => undo(id, time) });
    });
  return { send, undo };
}

interface DialogProps {
  machine: string;
  state: TwinState;
  timeline: FloorTimeline | undefined;
  reporter: Reporter;
  askWhatIf(machine: string): void;
  onClose(): void;
}

/** What can be said of one machine, in buttons large enough for a gloved finger. */
export function ReportDialog({
  machine,
  state,
  timeline,
  reporter,
  askWhatIf,
  onClose,
}: DialogProps): JSX.Element {
  const { shop } = useRoom();
  const [when, setWhen] = useState('');
  const [length, setLength] = useState('');
  const [other, setOther] = useState('');
  const { status } = state.machines[machine];
  const run = runOn(state.machines[machine]);
  const { next, all } = startable(shop, state, timeline, machine);
  const chosen = all.find((each) => runKey(each) === other) ?? all[0];
  const send = (report: Report): void => {
    onClose();
    reporter.send(report, when);
  };
  const action = (text: string, look: string, report: Report): JSX.Element => (
    <button type="button" class={look} onClick={() => send(report)}>
      {text}
    </button>
  );
  return (
    <Dialog title={`Report on ${machine}`} onClose={onClose}>
      <div class="big-buttons">
        {run && action(`Finished ${runLabel(shop, run)}`, 'primary', { type: 'finished', machine, ...run })}
        {!run &&
          next &&
          action(`Started ${runLabel(shop, next)}`, 'primary', { type: 'started', machine, ...next })}
        {status === 'down'
          ? action('Repaired', 'primary', { type: 'up', machine })
          : action('Broke down', 'danger', {
              type: 'down',
              machine,
              for: length ? Number(length) : undefined,
            })}
      </div>
      {!run && chosen && (
        <Form onSubmit={() => send({ type: 'started', machine, ...chosen })}>
          <Select
            label="Another run"
            value={runKey(chosen)}
            options={all.map((each) => [runKey(each), runLabel(shop, each)])}
            onChange={setOther}
          />
          <button type="submit">Started this one</button>
        </Form>
      )}
      <div class="form">
        <InstantInput label="When, if not now" dated={shop.clock.dated} value={when} onChange={setWhen} />
        {status !== 'down' && <HoursInput label="Repair will take" value={length} onChange={setLength} />}
      </div>
      <button
        type="button"
        onClick={() => {
          onClose();
          askWhatIf(machine);
        }}
      >
        What if it is down for a while?
      </button>
    </Dialog>
  );
}

/** The run that the machine is expected to do next, and the first unstarted run of every step that it can do. */
function startable(
  shop: ShopView,
  state: TwinState,
  timeline: FloorTimeline | undefined,
  machine: string,
): { next?: RunName; all: RunName[] } {
  const able = new Map(
    shop.jobs.map(({ id, product }) => [
      id,
      shop.products[product].steps.filter((step) => step.machines.includes(machine)),
    ]),
  );
  // The timeline lags the state a little, and must not offer a run that was reported a moment ago.
  const underWay = new Set(
    Object.values(state.machines)
      .flatMap((each) => runOn(each) ?? [])
      .map(runKey),
  );
  const firsts = new Map<string, RunName>();
  let next: RunName | undefined;
  for (const { job, step, run, machine: expectedOn } of timeline?.operations.slice(timeline.started) ?? []) {
    const name = { job, step, run };
    const routed = able.get(job)?.find((each) => each.name === step);
    if (!routed || underWay.has(runKey(name)) || state.jobs[job].finished[step] === routed.runs) continue;
    if (expectedOn === machine) next ??= name;
    const stage = runKey({ job, step, run: 0 });
    if (!firsts.has(stage)) firsts.set(stage, name);
  }
  return { next, all: [...firsts.values()] };
}
