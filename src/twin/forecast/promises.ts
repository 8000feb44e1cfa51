import type { FloorState } from '../../shop/floor/state.js';
import { type Clock, HOUR, localTime, toMs } from '../../shop/time.js';
import type { Forecast } from '../../study/forecast/forecast.js';
import type { Journal } from '../journal/journal.js';
import type { PastPromises } from '../state.js';
import type { Scene } from '../stream/view.js';

const DAYS_SHOWN = 366;
/** Of a long order book, only the jobs that are done soonest are followed. */
const JOBS_A_DAY = 200;

const dayOf = (clock: Clock, time: number): number =>
  Math.round(
    localTime(clock, time).startOf('day').diff(localTime(clock, 0).startOf('day')).toMillis() / (24 * HOUR),
  );

/** Keeps each day's first forecast, and holds it against what the floor then did. */
export class Promises {
  /** The promised jobs that the floor still has, and their completions as the journal has them. */
  private readonly followed = new Map<string, number | null>();
  private lastDay: number | undefined;

  constructor(
    private readonly journal: Journal,
    { floor }: Scene,
  ) {
    for (const { jobs } of journal.forecasts.upTo(Number.MAX_SAFE_INTEGER, DAYS_SHOWN))
      for (const [job] of jobs) if (floor.jobs.has(job)) this.follow(job);
  }

  keep(forecast: Forecast, { shop, floor }: Scene): void {
    const day = dayOf(shop.clock, toMs(forecast.time));
    if (day === this.lastDay) return;
    const jobs = Object.entries(forecast.jobs)
      .filter(([job]) => floor.jobs.get(job)?.completion === null)
      // Rounded up to 36 s, to keep years of them small.
      .map(([job, { completion }]) => [job, Math.ceil(completion.p90 * 100) / 100] as const)
      .sort(([, a], [, b]) => a - b)
      .slice(0, JOBS_A_DAY);
    const { time, makespan } = forecast;
    const kept = { time, p50: makespan.p50, p90: makespan.p90, jobs };
    if (jobs.length === 0 || !this.journal.writer.writeIfAble(() => this.journal.forecasts.keep(day, kept)))
      return;
    this.lastDay = day;
    for (const [job] of jobs) this.follow(job);
  }

  /** Notes which promised jobs are done, before the floor forgets them. */
  settle({ jobs }: FloorState): void {
    const changed: [string, number | null][] = [];
    for (const [job, known] of this.followed) {
      const completion = jobs.get(job)?.completion;
      if (completion === undefined) this.followed.delete(job);
      else if (completion !== known) changed.push([job, completion]);
    }
    if (changed.length === 0) return;
    this.journal.writer.writeIfAble(() => {
      for (const [job, completion] of changed) this.journal.forecasts.setCompletion(job, completion);
    });
    for (const [job, completion] of changed) this.followed.set(job, completion);
  }

  /** A promise is judged once its job is done or its time has passed. One for a cancelled job never is. */
  past({ shop, floor }: Scene, now: number): PastPromises {
    const { forecasts } = this.journal;
    const forgotten = new Map<string, number | undefined>();
    const completionOf = (job: string): number | null | undefined => {
      if (floor.jobs.has(job)) return floor.jobs.get(job)?.completion;
      if (!forgotten.has(job)) forgotten.set(job, forecasts.completionOf(job));
      return forgotten.get(job);
    };
    const days = forecasts.upTo(dayOf(shop.clock, now), DAYS_SHOWN).map(({ jobs, ...day }) => {
      const verdicts = jobs.flatMap(([job, p90]) => {
        const completion = completionOf(job);
        if (completion === undefined || (completion === null && now <= toMs(p90))) return [];
        return completion !== null && completion <= toMs(p90);
      });
      return { ...day, judged: verdicts.length, held: verdicts.filter(Boolean).length };
    });
    const [judged, held] = (['judged', 'held'] as const).map((count) =>
      days.reduce((sum, day) => sum + day[count], 0),
    );
    return { judged, held, share: judged > 0 ? held / judged : null, days };
  }

  private follow(job: string): void {
    if (!this.followed.has(job)) this.followed.set(job, this.journal.forecasts.completionOf(job) ?? null);
  }
}
