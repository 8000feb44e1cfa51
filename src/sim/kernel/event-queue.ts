/** What can happen. Within one instant, events come in the order of their phase. */
export const STOP = 0;
export const ARRIVAL = 1;
export const OUTAGE_BEGINS = 2;
export const OUTAGE_ENDS = 3;
export const FAILURE = 4;
export const REPAIR = 5;
export const SHIFT_CHANGE = 6;
export const RELEASE = 7;
export const WAKE = 8;

// The bundler writes constants into the code only where they come before all else in a file with no imports.
const PHASES = 4;
const KIND_BITS = 4;
const PHASE_OF_KIND = Uint8Array.of(0, 0, 1, 1, 1, 1, 1, 2, 3);

export const kindOf = (event: number): number => event & ((1 << KIND_BITS) - 1);
/** The machine, run, clock or group of shifts that the event is about. */
export const subjectOf = (event: number): number => event >> KIND_BITS;

/** A binary heap in two typed arrays. An event is one integer, so nothing is allocated for it. */
export class EventQueue {
  private keys = new Float64Array(64);
  private events = new Int32Array(64);
  private size = 0;

  clear(): void {
    this.size = 0;
  }

  /** The time of the next event; Infinity if there is none. */
  nextTime(): number {
    return this.size === 0 ? Infinity : Math.floor(this.keys[0] / PHASES);
  }

  hasEventAt(now: number): boolean {
    return this.size > 0 && this.keys[0] < (now + 1) * PHASES;
  }

  push(time: number, kind: number, subject: number): void {
    if (this.size === this.keys.length) this.grow();
    const { keys, events } = this;
    const key = time * PHASES + PHASE_OF_KIND[kind];
    let hole = this.size++;
    while (hole > 0) {
      const parent = (hole - 1) >> 1;
      if (keys[parent] <= key) break;
      keys[hole] = keys[parent];
      events[hole] = events[parent];
      hole = parent;
    }
    keys[hole] = key;
    events[hole] = (subject << KIND_BITS) | kind;
  }

  pop(): number {
    const { keys, events } = this;
    const first = events[0];
    const size = --this.size;
    const key = keys[size];
    let hole = 0;
    for (let child = 1; child < size; child = 2 * hole + 1) {
      // Which child is less cannot be predicted, so it is added, not branched on. Past the end stands `key`.
      child += +(keys[child + 1] < keys[child]);
      if (key <= keys[child]) break;
      keys[hole] = keys[child];
      events[hole] = events[child];
      hole = child;
    }
    keys[hole] = key;
    events[hole] = events[size];
    return first;
  }

  private grow(): void {
    const [keys, events] = [new Float64Array(2 * this.size), new Int32Array(2 * this.size)];
    keys.set(this.keys);
    events.set(this.events);
    [this.keys, this.events] = [keys, events];
  }
}
