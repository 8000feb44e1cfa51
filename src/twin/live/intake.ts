import { setImmediate as yieldTurn } from 'node:timers/promises';
import type { EventChecker } from '../../shop/floor/check-events.js';
import { InputError } from '../../shop/input/errors.js';
import { hasKey } from '../../shop/input/schema-tools.js';
import { toMs } from '../../shop/time.js';
import { REPLANNING_TYPES } from '../journal/format.js';
import type { Appended, Journal, Sender } from '../journal/journal.js';
import { TWIN_LIMITS } from '../limits.js';
import { isFinal, Refusal } from '../refusal.js';
import type { Counters } from '../services.js';
import type { Present } from './present.js';

export interface Receipt {
  accepted: number;
  duplicates: number;
}

/** What one turn has stored. */
export interface Delivery {
  /** The earliest time whose state has changed; Infinity if there is none. */
  changedFrom: number;
  /** Whether the work to be planned may have changed. */
  replans: boolean;
  /** Whether refused messages were kept. */
  refuses: boolean;
}

/** Whom an intake stores for. */
export interface Recipient {
  checker(): EventChecker;
  /** Senders are answered once this is done. */
  delivered(delivery: Delivery): Promise<void>;
}

type Write = (delivery: Delivery) => Appended | undefined;

/** Checks and stores what comes in. All that comes in one turn of the event loop shares one wait for the disk. */
export class Intake {
  private waiting: Write[] = [];
  private turn: Promise<(Appended | Error | undefined)[]> | undefined;

  constructor(
    private readonly journal: Journal,
    private readonly present: Present,
    private readonly recipient: Recipient,
    private readonly counters: Counters,
  ) {}

  /**
   * Takes one event or an array, all or none, and resolves once they are on disk and in the state. A Refusal
   * with status 503 means that they could not be stored, and may be sent again; after any other error, not.
   */
  async receive(message: unknown, sender: Sender): Promise<Receipt> {
    const values: unknown[] = Array.isArray(message) ? message : [message];
    if (values.length > TWIN_LIMITS.batchEvents)
      throw new Refusal(
        413,
        `${values.length} events are past the limit of ${TWIN_LIMITS.batchEvents} in a batch`,
      );
    values.forEach(vetQuantity);
    const { accepted = 0, duplicates = 0 } =
      (await this.enqueue((delivery) => this.append(values, sender, delivery))) ?? {};
    this.counters.eventsAccepted += accepted;
    this.counters.eventsDuplicate += duplicates;
    return { accepted, duplicates };
  }

  /** Keeps a message that a feed could not deliver, and resolves once that is on disk. */
  async keepRefused(feed: string, payload: Buffer, reason: string): Promise<void> {
    await this.enqueue((delivery) => {
      this.journal.refused.add(feed, payload, reason);
      delivery.refuses = true;
      return undefined;
    });
    this.counters.messagesRefused++;
  }

  private async enqueue(write: Write): Promise<Appended | undefined> {
    const place = this.waiting.push(write) - 1;
    this.turn ??= yieldTurn().then(() => this.deliver());
    const outcome = (await this.turn)[place];
    if (outcome instanceof Error) throw outcome;
    return outcome;
  }

  private async deliver(): Promise<(Appended | Error | undefined)[]> {
    const { waiting, journal } = this;
    [this.waiting, this.turn] = [[], undefined];
    const delivery = { changedFrom: Infinity, replans: false, refuses: false };
    const attempt = (write: Write): Appended | Error | undefined => {
      try {
        return write(delivery);
      } catch (error) {
        if (isFinal(error)) return error;
        throw error;
      }
    };
    const outcomes = journal.writer.write(() => {
      const written = waiting.map(attempt);
      if (delivery.refuses) journal.refused.trim();
      return written;
    });
    await this.recipient.delivered(delivery);
    return outcomes;
  }

  private append(values: readonly unknown[], sender: Sender, delivery: Delivery): Appended {
    const events = this.recipient.checker().check(values);
    const times = events.filter(({ type }) => type !== 'retracted').map(({ time }) => toMs(time));
    const appended = this.journal.append(events, sender, (index) => {
      const { type, time } = events[index];
      if (type !== 'retracted')
        this.present.vet(index, (values[index] as { time: unknown }).time, toMs(time), times);
    });
    delivery.changedFrom = Math.min(delivery.changedFrom, appended.changedFrom);
    delivery.replans ||=
      appended.accepted > 0 &&
      events.some(({ type }) => type === 'retracted' || REPLANNING_TYPES.includes(type));
    return appended;
  }
}

/**
 * Once stored, an order too large for the memory would stop the twin at every start, before it could be retracted.
 * This comes before the other checks, which build the order's jobs.
 */
function vetQuantity(value: unknown, index: number): void {
  const quantity = hasKey(value, 'order') && hasKey(value.order, 'quantity') && value.order.quantity;
  if (typeof quantity !== 'number' || quantity <= TWIN_LIMITS.orderJobs) return;
  const message = `${quantity} is past the limit of ${TWIN_LIMITS.orderJobs} jobs in an order; give pieces that go together as its lotSize`;
  throw new InputError({ path: [index, 'order', 'quantity'], message });
}
