import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { moment } from '../../report/moments.js';
import type { Alert } from '../../twin/state.js';
import { useRoom } from '../room.js';
import type { Reporter } from './reporting.js';

const SHOWN = 3;

interface AlertsProps {
  /** The gravest first. */
  alerts: readonly Alert[];
  reporter: Reporter;
  askWhatIf(machine: string): void;
}

/** What needs attention now, each with the step that answers it where the page has one. */
export function Alerts({ alerts, reporter, askWhatIf }: AlertsProps): JSX.Element | null {
  const {
    shop: { clock },
    mayReport,
    mayPlan,
  } = useRoom();
  const [showsAll, setShowsAll] = useState(false);
  if (alerts.length === 0) return null;
  const remedyOf = ({ kind, subject, source }: Alert): [string, () => void] | undefined => {
    if (kind === 'down' && mayPlan) return ['See the choices', () => askWhatIf(subject)];
    if (kind === 'leap' && mayReport) return ['Take that event back', () => reporter.undo(subject, source)];
    if ((kind === 'late' || kind === 'plan') && mayPlan)
      return ['Plan again', () => location.assign('#plans')];
    return undefined;
  };
  return (
    <section class="alerts" aria-label="Alerts" aria-live="polite">
      <ul class="log">
        {alerts.slice(0, showsAll ? undefined : SHOWN).map((alert) => {
          const [text, remedy] = remedyOf(alert) ?? [];
          return (
            <li key={`${alert.kind} ${alert.subject}`}>
              <span class="hint">since {moment(clock, alert.since)}</span>
              <strong>{alert.message}</strong>
              {remedy && (
                <button type="button" onClick={remedy}>
                  {text}
                </button>
              )}
            </li>
          );
        })}
      </ul>
      {alerts.length > SHOWN && (
        <button type="button" aria-expanded={showsAll} onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? 'Show fewer' : `Show all ${alerts.length} alerts`}
        </button>
      )}
    </section>
  );
}
