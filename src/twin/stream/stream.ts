import { randomUUID } from 'node:crypto';
import { Subject } from 'rxjs';
import { TWIN_LIMITS } from '../limits.js';
import type { StreamMessage, TwinState } from '../state.js';
import { patchBetween } from './patch.js';

const encode = (message: StreamMessage): Buffer => Buffer.from(JSON.stringify(message));

/** Numbers a twin's states, and keeps the patches between the latest. Each is encoded once for all clients. */
export class Stream {
  /** New in each process, so that a pair of `id` and `seq` never names two states. */
  readonly id = randomUUID();
  readonly patches = new Subject<Uint8Array>();
  seq = 0;
  private readonly recent: Buffer[] = [];
  private recentBytes = 0;
  private snapshot: Buffer | undefined;

  constructor(public state: TwinState) {}

  publish(state: TwinState): void {
    const patch = patchBetween(this.state, state);
    this.state = state;
    if (patch.length === 0) return;
    const message = encode({ type: 'patch', seq: ++this.seq, patch });
    this.snapshot = undefined;
    this.recent.push(message);
    this.recentBytes += message.length;
    while (this.recent.length > TWIN_LIMITS.patches || this.recentBytes > TWIN_LIMITS.patchBytes)
      this.recentBytes -= this.recent.shift()?.length ?? 0;
    this.patches.next(message);
  }

  /** What brings a client up to date: the patches that it missed, or a snapshot if they are gone. */
  catchUp(stream?: string, since?: number): Uint8Array[] {
    const missed = stream === this.id && since !== undefined ? this.seq - since : -1;
    if (missed >= 0 && missed <= this.recent.length) return this.recent.slice(this.recent.length - missed);
    this.snapshot ??= encode({ type: 'snapshot', stream: this.id, seq: this.seq, state: this.state });
    return [this.snapshot];
  }
}
