import { setTimeout as sleep } from 'node:timers/promises';
import type { Forecast } from '../../study/forecast/forecast.js';

const SHORTEST_REST_MS = 250;
const LONGEST_REST_MS = 10_000;

export interface ForecastClient {
  forecast(): Promise<Forecast>;
  answer(forecast: Forecast): void;
  fail(error: unknown): void;
}

/** Keeps a forecast fresh, one at a time. It rests as long as it worked, so it takes at most half a core. */
export class Forecaster {
  private state: 'resting' | 'working' | 'closed' = 'resting';
  private wanted = false;
  private era = 0;

  constructor(private readonly client: ForecastClient) {}

  /** However many requests come during one forecast, one more follows it. */
  request(): void {
    this.wanted = true;
    if (this.state === 'resting') void this.work();
  }

  /** Drops the forecast under way, whose question no longer applies. */
  discard(): void {
    this.era++;
  }

  close(): void {
    this.discard();
    this.state = 'closed';
  }

  private async work(): Promise<void> {
    this.state = 'working';
    // Whoever made the change is answered first.
    await sleep(0);
    while (this.wanted && this.state === 'working') {
      this.wanted = false;
      const [era, began] = [this.era, performance.now()];
      try {
        const forecast = await this.client.forecast();
        if (era === this.era) this.client.answer(forecast);
      } catch (error) {
        if (era === this.era) this.client.fail(error);
      }
      const rest = Math.min(LONGEST_REST_MS, Math.max(SHORTEST_REST_MS, performance.now() - began));
      await sleep(rest, undefined, { ref: false });
    }
    if (this.state === 'working') this.state = 'resting';
  }
}
