import type { Database } from './database.js';

/** What is kept of a day's first forecast. Times are hours. */
export interface DailyForecast {
  readonly time: number;
  /** Of the last finish. */
  readonly p50: number;
  readonly p90: number;
  /** Each unfinished job, and the time by which it had a 90% chance of being done. */
  readonly jobs: readonly (readonly [job: string, p90: number])[];
}

/** Each day's forecast, and when the jobs in them were really done, which the floor forgets in time. */
export class ForecastLog {
  constructor(private readonly database: Database) {}

  /** `day` counts from the date of hour 0. Later days can only be from a present that was a mistake. */
  keep(day: number, forecast: DailyForecast): void {
    this.database.run('DELETE FROM forecasts WHERE day > ?', day);
    this.database.run('INSERT OR IGNORE INTO forecasts VALUES (?, ?)', day, JSON.stringify(forecast));
  }

  /** The last `count` up to `day`, the oldest first. */
  upTo(day: number, count: number): DailyForecast[] {
    const sql =
      'SELECT json_group_array(json(body) ORDER BY day) FROM (SELECT * FROM forecasts WHERE day <= ? ORDER BY day DESC LIMIT ?)';
    return this.database.json(sql, day, count) ?? [];
  }

  /** Milliseconds since hour 0. */
  completionOf(job: string): number | undefined {
    return this.database.number('SELECT time FROM completions WHERE job = ?', job);
  }

  setCompletion(job: string, time: number | null): void {
    if (time === null) this.database.run('DELETE FROM completions WHERE job = ?', job);
    else this.database.run('INSERT OR REPLACE INTO completions VALUES (?, ?)', job, time);
  }
}
