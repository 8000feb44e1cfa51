import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { runKey, runLabel, type ShopView } from '../../report/shop-view.js';
import type { RunName } from '../../shop/names.js';
import type { FloorTimeline } from '../../twin/room/protocol.js';
import type { TwinState } from '../../twin/state.js';
import { Dialog, Field, Form, HoursInput, InstantInput, Select } from '../controls.js';
import { useRoom } from '../room.js';
import { runOn } from './machines.js';
import type { Report, Reporter } from './reporting.js';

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
  const { shop, mayPlan } = useRoom();
  const [when, setWhen] = useState('');
  const [length, setLength] = useState('');
  const [reason, setReason] = useState('');
  const [other, setOther] = useState('');
  const { status } = state.machines[machine];
  const run = runOn(state.machines[machine]);
  const { next, all } = startable(shop, state, timeline, machine);
  const chosen = all.find((each) => runKey(each) === other) ?? all[0];
  const scrappable = run ?? lastFinishedOn(timeline, machine);
  const send = (report: Report): void => {
    onClose();
    reporter.send({ ...report, reason: reason.trim() || undefined }, when);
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
      <div class="tools">
        {run && action(`Paused ${runLabel(shop, run)}`, '', { type: 'paused', machine, ...run })}
        {scrappable &&
          action(`Scrapped ${runLabel(shop, scrappable)}`, '', { type: 'scrapped', ...scrappable })}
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
        <Field label="Reason">
          {(id) => (
            <input
              id={id}
              maxLength={200}
              value={reason}
              onInput={(event) => setReason(event.currentTarget.value)}
            />
          )}
        </Field>
      </div>
      {mayPlan && (
        <button
          type="button"
          onClick={() => {
            onClose();
            askWhatIf(machine);
          }}
        >
          {status === 'down' ? 'What should be done about it?' : 'What if it is down for a while?'}
        </button>
      )}
    </Dialog>
  );
}

function lastFinishedOn(timeline: FloorTimeline | undefined, machine: string): RunName | undefined {
  const last = timeline?.operations
    .slice(0, timeline.started)
    .filter((operation) => operation.machine === machine && operation.end <= timeline.now)
    .sort((a, b) => a.end - b.end)
    .at(-1);
  return last && { job: last.job, step: last.step, run: last.run };
}

/** The run that the machine is expected to do next, and for every step that it can do, the first run that waits. */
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
  // A run that was paused or scrapped has started once, and its end still lies ahead.
  const waiting = timeline?.operations.filter(
    ({ end }, index) => index >= timeline.started || end > timeline.now,
  );
  for (const { job, step, run, machine: expectedOn } of waiting ?? []) {
    const name = { job, step, run };
    const routed = able.get(job)?.find((each) => each.name === step);
    if (!routed || underWay.has(runKey(name)) || state.jobs[job].finished[step] === routed.runs) continue;
    if (expectedOn === machine) next ??= name;
    const stage = runKey({ job, step, run: 0 });
    if (!firsts.has(stage)) firsts.set(stage, name);
  }
  return { next, all: [...firsts.values()] };
}
