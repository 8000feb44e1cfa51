import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { machinesOf } from '../../report/shop-view.js';
import { HOUR } from '../../shop/time.js';
import type { FloorTimeline } from '../../twin/room/protocol.js';
import type { TwinState } from '../../twin/state.js';
import type { Sight } from '../connection.js';
import { Empty, Problem } from '../controls.js';
import { Alerts } from '../floor/alerts.js';
import { Anomalies, Reports } from '../floor/log.js';
import { Machines } from '../floor/machines.js';
import { Piles } from '../floor/piles.js';
import { ReportDialog } from '../floor/report-dialog.js';
import { useReporter } from '../floor/reporting.js';
import { History, Outlook, Transport } from '../floor/status-bar.js';
import { GanttExplorer } from '../gantt/explorer.js';
import type { Tab } from '../header.js';
import { useLatest } from '../latest.js';
import { useRoom } from '../room.js';

interface PresentProps {
  sight: Sight;
  tab: Tab;
  connected: boolean;
  askWhatIf(machine: string): void;
}

/** All that moves with the clock: the bar above every view, the floor, and its Gantt chart. */
export function PresentView({ sight, tab, connected, askWhatIf }: PresentProps): JSX.Element {
  const { shop, mode, mayReport, mayPlan } = useRoom();
  const onFloor = tab === 'floor';
  const watching = onFloor || tab === 'gantt';
  const wallTime = useWallTime(sight, connected);
  const present = sight.state.realTime ? Math.max(sight.state.time, wallTime()) : sight.state.time;
  const [lookingAt, lookAt] = useState<number>();
  const at = watching ? lookingAt : undefined;
  const query = at === undefined ? '' : `?at=${at.toFixed(6)}`;

  const version = useMemo(() => ({}), [sight.state, Math.floor(present * 60)]);
  const past = useLatest<{ state: TwinState }>(connected && query ? `api/state${query}` : undefined, version);
  const drawn = useLatest<FloorTimeline>(
    connected && watching ? `api/room/timeline${query}` : undefined,
    version,
  );
  const timeline = drawn.answer?.revision === sight.room.revision ? drawn.answer : undefined;
  const state = (at !== undefined && past.answer?.state) || sight.state;
  const now = at ?? present;

  const [tapped, tap] = useState<string>();
  const reporter = useReporter(sight.state, wallTime);
  const mayPick = mode === 'simulation' ? mayPlan : mayReport && at === undefined;
  const pickMachine = mayPick ? (mode === 'simulation' ? askWhatIf : tap) : undefined;
  const usageRows = (timeline?.spaces?.length ?? 0) + (timeline?.crews?.length ?? 0);
  const rowHeight = rowHeightFor(machinesOf(shop).length + usageRows, onFloor);
  const gantt = useMemo(
    () =>
      timeline && (
        <GanttExplorer
          key={shop.name}
          title="Plan against actual"
          hint={
            timeline.follow === 'priority'
              ? 'The plan is followed by priority, so a run may take another machine.'
              : undefined
          }
          shop={shop}
          timelines={[timeline]}
          rowHeight={rowHeight}
        />
      ),
    [shop, timeline, rowHeight],
  );
  const chart =
    gantt ?? (drawn.problem ? <Problem message={drawn.problem} /> : <Empty>Drawing the schedule…</Empty>);
  return (
    <>
      <section class="status-bar" aria-label="The shop now">
        <Outlook state={state} now={now} inThePast={at !== undefined} />
        {state.control && mayPlan && <Transport {...state.control} />}
        {mode === 'live' && watching && <History at={at} present={present} onChange={lookAt} />}
      </section>
      <Alerts alerts={sight.state.alerts} reporter={reporter} askWhatIf={askWhatIf} />
      {at !== undefined && <Problem message={past.problem} />}
      {tab === 'gantt' && chart}
      {onFloor && (
        <>
          <Machines state={state} now={now} onPick={pickMachine} />
          <div class="floor">
            {chart}
            <Piles state={state} />
          </div>
          {(mode === 'live' || state.anomalies.length > 0) && (
            <div class="columns">
              {mode === 'live' && mayReport && (
                <Reports reporter={reporter} version={connected ? sight.state : undefined} />
              )}
              <Anomalies anomalies={state.anomalies} />
            </div>
          )}
        </>
      )}
      {tapped !== undefined && (
        <ReportDialog
          machine={tapped}
          state={sight.state}
          timeline={timeline}
          reporter={reporter}
          askWhatIf={askWhatIf}
          onClose={() => tap(undefined)}
        />
      )}
    </>
  );
}

/** Fills a wall display with the chart. The pixels taken by all else on the page are an estimate. */
const rowHeightFor = (rows: number, onFloor: boolean): number =>
  Math.max(23, Math.min(44, Math.floor((innerHeight - (onFloor ? 570 : 350)) / rows) - 6));

/** The server's wall clock, in the scenario's hours. While the twin follows it, the view is redrawn each second. */
function useWallTime({ room, state, clockOffset }: Sight, connected: boolean): () => number {
  const [, setTick] = useState(0);
  const ticking = state.realTime && connected;
  useEffect(() => {
    if (!ticking) return;
    const timer = setInterval(() => setTick(Date.now()), 1000);
    return () => clearInterval(timer);
  }, [ticking]);
  return () => (Date.now() + clockOffset - room.shop.clock.origin) / HOUR;
}
