import { isDeepStrictEqual } from 'node:util';
import { auditTime, type Subscription } from 'rxjs';
import type { Alerts } from '../alerts/alerts.js';
import { journalFindings, leapFindings, refusalFindings, silenceFindings } from '../alerts/live-findings.js';
import type { Journal } from '../journal/journal.js';
import type { Refusals } from '../journal/refused.js';
import type { Scene } from '../stream/view.js';
import type { FeedStatus } from './feed-status.js';
import type { Present } from './present.js';

/** How often the forecast and the alerts follow the wall clock through a silence. */
const REFRESH_MS = 15_000;
/** Alerts that come and go faster than this share one write. */
const SAVING_MS = 1000;

interface Watched {
  readonly journal: Journal;
  readonly present: Present;
  readonly feeds: FeedStatus;
}

/** Raises the alerts that only a live twin has, and keeps all alerts across a restart. */
export class Watch {
  private refusals: Refusals[] = [];
  private running: { timer: NodeJS.Timeout; saving: Subscription } | undefined;

  /** `silence` is how long a feed may say nothing while a finish is overdue, in milliseconds. */
  constructor(
    private readonly alerts: Alerts,
    private readonly watched: Watched,
    private readonly silence: number,
  ) {
    this.countRefusals();
  }

  /** Feeds are judged from now on, so call it once they have had their first try. */
  begin(refresh: () => void): void {
    this.running = {
      timer: setInterval(refresh, Math.min(REFRESH_MS, this.silence / 2)),
      saving: this.alerts.changes.pipe(auditTime(SAVING_MS)).subscribe(() => this.save()),
    };
    refresh();
    this.save();
  }

  countRefusals(): void {
    this.refusals = this.watched.journal.refused.byFeed();
  }

  look(scene: Scene): void {
    const { alerts } = this;
    const { journal, present, feeds } = this.watched;
    alerts.update('leap', leapFindings(scene.shop, present.leaps));
    alerts.update('refused', refusalFindings(this.refusals));
    alerts.update('journal', journalFindings(journal.writer.trouble));
    const now = present.realTime ? present.now(scene.floor.time) : undefined;
    if (this.running) alerts.update('silent', silenceFindings(scene, now, feeds, this.silence));
  }

  close(): void {
    if (!this.running) return;
    clearInterval(this.running.timer);
    this.running.saving.unsubscribe();
    this.running = undefined;
    this.save();
  }

  private save(): void {
    const { journal } = this.watched;
    const { standing } = this.alerts;
    journal.writer.writeIfAble(() => {
      if (!isDeepStrictEqual(journal.setting('alerts') ?? [], standing)) journal.set('alerts', standing);
    });
  }
}
