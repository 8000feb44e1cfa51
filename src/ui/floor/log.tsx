import type { JSX } from 'preact';
import { moment } from '../../report/moments.js';
import { Card } from '../../report/panels/parts.js';
import type { ListedEvent } from '../../twin/event-query.js';
import type { TwinState } from '../../twin/state.js';
import { Empty } from '../controls.js';
import { useLatest } from '../latest.js';
import { useRoom } from '../room.js';
import { type Report, type Reporter, reportWords, SOURCE } from './reporting.js';

const LINES_SHOWN = 8;

export function Anomalies({ anomalies }: Pick<TwinState, 'anomalies'>): JSX.Element {
  const { clock } = useRoom().shop;
  return (
    <Card title="Anomalies" hint="What the floor did that the plan or the model does not allow.">
      {anomalies.length === 0 && <Empty>None so far.</Empty>}
      <ul class="log">
        {anomalies
          .slice(-LINES_SHOWN)
          .reverse()
          .map(({ time, event, reason }) => (
            <li key={`${event} ${reason}`}>
              <span class="hint">{moment(clock, time)}</span>
              <span>{reason}</span>
            </li>
          ))}
      </ul>
    </Card>
  );
}

const isReport = (event: ListedEvent): event is ListedEvent & Report =>
  event.source === SOURCE && event.type !== 'retracted';

/** `version` changes with the twin's state, and is undefined while there is no connection. */
export function Reports({ reporter, version }: { reporter: Reporter; version: unknown }): JSX.Element {
  const { shop } = useRoom();
  const { answer = [] } = useLatest<ListedEvent[]>(version ? 'api/events' : undefined, version);
  const reports = answer.filter(isReport).slice(0, LINES_SHOWN);
  return (
    <Card title="Reported from this page" hint="A wrong tap can be taken back.">
      {reports.length === 0 && <Empty>Nothing lately. Tap a machine to report on it.</Empty>}
      <ul class="log">
        {reports.map((report) => (
          <li key={report.id}>
            <span class="hint">{moment(shop.clock, report.time)}</span>
            <span>{reportWords(shop, report)}</span>
            {report.retracted ? (
              <span class="hint">taken back</span>
            ) : (
              <button
                type="button"
                aria-label={`Undo: ${reportWords(shop, report)}`}
                onClick={() => reporter.undo(report.id, SOURCE)}
              >
                Undo
              </button>
            )}
          </li>
        ))}
      </ul>
    </Card>
  );
}
