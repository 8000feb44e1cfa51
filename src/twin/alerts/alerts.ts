import { isDeepStrictEqual } from 'node:util';
import { Subject } from 'rxjs';
import { toHours } from '../../shop/time.js';
import { ALERT_KINDS, type Alert, type AlertKind } from '../state.js';

/** A cause for an alert. Unless it knows better, it dates from when it is first found. */
export type Finding = Omit<Alert, 'kind' | 'since'> & { readonly since?: number };

export interface AlertChange extends Alert {
  status: 'raised' | 'cleared';
}

/** The alerts that stand. A cause that is found again keeps its alert, and one that is not found clears it. */
export class Alerts {
  readonly changes = new Subject<AlertChange>();

  /** `now` is in milliseconds since hour 0. */
  constructor(
    private readonly now: () => number,
    public standing: Alert[] = [],
  ) {}

  has(kind: AlertKind, subject: string): boolean {
    return this.standing.some((alert) => alert.kind === kind && alert.subject === subject);
  }

  /** `findings` are all the causes of this kind that there are now. */
  update(kind: AlertKind, findings: readonly Finding[]): void {
    const now = toHours(this.now());
    const before = new Map(
      this.standing.filter((alert) => alert.kind === kind).map((alert) => [alert.subject, alert]),
    );
    const after = new Map<string, Alert>();
    for (const { subject, since = before.get(subject)?.since ?? now, ...rest } of findings)
      after.set(subject, { kind, subject, since: Math.min(since, now), ...rest });
    if (isDeepStrictEqual(before, after)) return;
    this.standing = [...this.standing.filter((alert) => alert.kind !== kind), ...after.values()].sort(
      gravestFirst,
    );
    for (const [subject, alert] of before)
      if (!after.has(subject)) this.changes.next({ status: 'cleared', ...alert });
    for (const [subject, alert] of after)
      if (!before.has(subject)) this.changes.next({ status: 'raised', ...alert });
  }
}

const gravestFirst = (a: Alert, b: Alert): number =>
  ALERT_KINDS.indexOf(a.kind) - ALERT_KINDS.indexOf(b.kind) || (a.subject < b.subject ? -1 : 1);
