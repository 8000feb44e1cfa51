import type { Runner } from '../study/runners/runner.js';
import type { AlertChange } from './alerts/alerts.js';

/** What a twin needs from the server that it lives in. */
export interface Services {
  readonly seed: number;
  /** Runs the forecasts, off the main thread. */
  readonly forecasts: Runner;
  readonly counters: Counters;
  log(message: string): void;
  onAlert?(change: AlertChange): void;
}

/** What a server has done since it started, for `/metrics`. */
export class Counters {
  eventsAccepted = 0;
  eventsDuplicate = 0;
  /** Requests and feed messages that held no acceptable events. */
  messagesRefused = 0;
  writesFailed = 0;
  forecasts = 0;
  clientsCutOff = 0;
  /** Posts to the webhook that failed, and alerts that never reached it. */
  webhookFailed = 0;
  webhookDropped = 0;
}
