import { isUtf8 } from 'node:buffer';
import { TWIN_LIMITS } from '../limits.js';
import type { Database } from './database.js';

/** A feed's message that the twin could not take. */
export interface RefusedMessage {
  id: number;
  /** An ISO instant, by the server's clock. */
  received: string;
  feed: string;
  payload: string;
  reason: string;
  /** Set where the payload is not UTF-8. */
  encoding?: 'base64';
  /** Set where only the payload's beginning is kept. */
  truncated?: true;
}

/** Of one feed: how many are kept, and the last. */
export interface Refusals {
  readonly feed: string;
  readonly count: number;
  readonly received: number;
  readonly reason: string;
}

const REASON_LENGTH = 2000;

/** What feeds sent and the twin could not take. A feed has no one to tell, so it is kept to be mended and sent again. */
export class RefusedMessages {
  constructor(private readonly database: Database) {}

  add(feed: string, payload: Buffer, reason: string): void {
    const kept = payload.subarray(0, TWIN_LIMITS.messageBytes);
    const body = {
      ...(isUtf8(payload)
        ? { payload: kept.toString() }
        : { payload: kept.toString('base64'), encoding: 'base64' }),
      reason: reason.slice(0, REASON_LENGTH),
      ...(kept.length < payload.length && { truncated: true }),
    };
    const sql = 'INSERT INTO refused (received, feed, body) VALUES (?, ?, ?)';
    this.database.run(sql, Date.now(), feed, JSON.stringify(body));
  }

  /** Drops the oldest that are past the limits, so that a broken device cannot fill the disk. */
  trim(): void {
    const sql = `
      DELETE FROM refused WHERE id IN (
        SELECT id FROM (
          SELECT id, count(*) OVER later AS count, sum(octet_length(body)) OVER later AS bytes
          FROM refused WINDOW later AS (ORDER BY id DESC)
        ) WHERE count > ? OR bytes > ?)`;
    this.database.run(sql, TWIN_LIMITS.refusedMessages, TWIN_LIMITS.refusedBytes);
  }

  /** The latest first. */
  list(): RefusedMessage[] {
    const sql =
      "SELECT json_group_array(json_set(body, '$.id', id, '$.received', received, '$.feed', feed) ORDER BY id DESC) FROM refused";
    return (this.database.json<RefusedMessage[]>(sql) ?? []).map((message) => ({
      ...message,
      received: new Date(message.received).toISOString(),
    }));
  }

  byFeed(): Refusals[] {
    const sql = `
      SELECT json_group_array(json_object('feed', feed, 'count', count, 'received', received, 'reason', body ->> 'reason'))
      FROM refused JOIN (SELECT max(id) AS id, count(*) AS count FROM refused GROUP BY feed) USING (id)`;
    return this.database.json(sql) ?? [];
  }

  /** Forgets those up to the id `through`, and tells how many they were. */
  drop(through: number): number {
    return this.database.run('DELETE FROM refused WHERE id <= ?', through);
  }
}
