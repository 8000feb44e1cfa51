import { compileShop } from '../../shop/compile/shop.js';
import { changeShop } from '../../shop/floor/change-shop.js';
import { emptyFloor, fold, rulesOf } from '../../shop/floor/fold.js';
import type { Rules } from '../../shop/floor/rules.js';
import type { FloorState } from '../../shop/floor/state.js';
import type { Order } from '../../shop/format/scenario.js';
import type { Shop } from '../../shop/shop.js';
import type { StoredEvent } from '../journal/event-reader.js';
import type { Revision } from '../journal/reader.js';

/** The scenarios that a journal has been through. Each event is folded under the one of its own time. */
export class Eras {
  /** The floor before any event. */
  readonly beginning: FloorState;
  private readonly revisions: readonly Revision[];
  private readonly rules = new Map<number, Rules>();
  private orders: Map<string, Order[]> | undefined;

  constructor(
    revisions: readonly Revision[],
    private readonly plannedMachine: Rules['plannedMachine'],
  ) {
    // One that no event came under has left no trace.
    this.revisions = revisions.slice(
      Math.max(
        0,
        revisions.findLastIndex(({ time }) => time < 0),
      ),
    );
    this.beginning = emptyFloor(this.rulesOf(0).shop, 'unknown');
  }

  /** When the scenario last changed; negative if it never has. */
  get lastChange(): number {
    return this.revisions[this.revisions.length - 1].time;
  }

  shopAt(time: number): Shop {
    return this.rulesOf(this.eraAt(time)).shop;
  }

  /** The orders with this id that earlier scenarios listed. */
  ordersNamed(id: string): Order[] {
    if (!this.orders) {
      this.orders = new Map();
      for (const order of this.revisions.slice(0, -1).flatMap(({ scenario }) => scenario.orders))
        this.orders.set(String(order.id), [...(this.orders.get(String(order.id)) ?? []), order]);
    }
    return this.orders.get(id) ?? [];
  }

  /** Takes the floor as it was at `after` through the events and the changes of scenario up to `until`. */
  fold(state: FloorState, stored: readonly StoredEvent[], after: number, until: number): FloorState {
    let [floor, rest, era] = [state, stored, this.eraAt(after)];
    for (; era < this.eraAt(until); era++) {
      const { time, seq } = this.revisions[era + 1];
      const isEarlier = (event: StoredEvent): boolean => (event.time - time || event.seq - seq) <= 0;
      floor = this.foldIn(era, floor, rest.filter(isEarlier));
      floor = changeShop(floor, this.rulesOf(era).shop, this.rulesOf(era + 1).shop, time).floor;
      rest = rest.filter((event) => !isEarlier(event));
    }
    return this.foldIn(era, floor, rest);
  }

  /** The floor at `time`, if no event comes until then. */
  advance(floor: FloorState, time: number): FloorState {
    return fold(this.rulesOf(this.eraAt(time)), floor, [], time);
  }

  private foldIn(era: number, floor: FloorState, stored: readonly StoredEvent[]): FloorState {
    const events = stored.map(({ event, feed }) => (feed === undefined ? event : { ...event, feed }));
    return fold(this.rulesOf(era), floor, events);
  }

  private eraAt(time: number): number {
    return Math.max(
      0,
      this.revisions.findLastIndex((revision) => revision.time <= time),
    );
  }

  private rulesOf(era: number): Rules {
    const rules =
      this.rules.get(era) ?? rulesOf(compileShop(this.revisions[era].scenario), this.plannedMachine);
    this.rules.set(era, rules);
    return rules;
  }
}
