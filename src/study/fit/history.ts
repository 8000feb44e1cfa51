import type { Status } from '../../shop/snapshot.js';

/** Milliseconds since the scenario's hour 0, which a history may precede. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface RecordedRun extends Span {
  readonly job?: string;
  readonly product?: string;
  readonly step: string;
  readonly machine: string;
  readonly lotSize?: number;
  /** Set where it left its machine unfinished. */
  readonly cut?: 'paused' | 'scrapped';
  /** The paused stretch that it goes on from. */
  readonly resumes?: RecordedRun;
}

export interface Stop extends Span {
  readonly machine: string;
}

/** A machine's own word of what it does, other than being down. */
export interface StatusReport {
  readonly machine: string;
  readonly time: number;
  readonly status: Exclude<Status, 'down'>;
}

/** What a shop has recorded. */
export interface History {
  readonly runs: RecordedRun[];
  readonly breakdowns: Stop[];
  /** Planned outages that the scenario does not list. */
  readonly outages: Stop[];
  readonly statuses: StatusReport[];
}

export const orderOf = (job: string): string => job.replace(/#\d+$/, '');
