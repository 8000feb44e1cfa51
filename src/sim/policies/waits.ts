import { NONE } from '../../shop/shop.js';
import type { Floor } from './policy.js';
import { RunOrder, WaitingLine } from './waiting-line.js';

/** Ready runs that wait on purpose. Nothing is reserved for them meanwhile. */
export class Waits {
  private readonly order: RunOrder;
  private readonly held: WaitingLine;
  private wakesAt = NONE;

  constructor(readonly notBefore: Float64Array) {
    this.order = new RunOrder(notBefore);
    this.held = new WaitingLine(this.order);
  }

  begin(floor: Floor): void {
    this.order.readyAt = floor.readyAt;
    this.held.clear();
    this.wakesAt = NONE;
  }

  /** Takes in a run that has become ready, if it has to wait. */
  holds(run: number): boolean {
    if (this.notBefore[run] <= this.order.readyAt[run]) return false;
    this.held.add(run);
    return true;
  }

  /** A run whose wait is over. With none it gives NONE, and asks to be woken for the next. */
  next(floor: Floor): number {
    const run = this.held.first;
    if (run === NONE) return NONE;
    const until = this.notBefore[run];
    if (until <= floor.now) {
      this.held.removeFirst();
      return run;
    }
    if (this.wakesAt !== until) floor.wakeAt(until);
    this.wakesAt = until;
    return NONE;
  }
}
