import { type CheckedEvent, eventKey } from '../format/events.js';
import { InputError } from '../input/errors.js';
import type { Shop } from '../shop.js';
import type { Situation } from '../snapshot.js';
import { EventChecker } from './check-events.js';
import { emptyFloor, fold, rulesOf } from './fold.js';
import { shopOf } from './plant.js';
import type { FloorState } from './state.js';
import { snapshotOf } from './to-snapshot.js';

/** The floor after `events`, in any order. An error's path starts with the event's index. */
export const floorAfter = (shop: Shop, events: readonly unknown[]): FloorState =>
  fold(rulesOf(shop), emptyFloor(shop, 'idle'), standingEvents(shop, events));

export const situationAfter = (shop: Shop, events: readonly unknown[]): Situation =>
  situationOf(shop, floorAfter(shop, events));

/** The floor's shop and its snapshot, at a `time` that does not precede it. */
export function situationOf(scenario: Shop, floor: FloorState, time = floor.time): Required<Situation> {
  const shop = shopOf(scenario, floor);
  return {
    shop,
    from: { ...snapshotOf(shop, floor, time), timings: floor.machines.map(({ timings }) => timings) },
  };
}

/** Checks the events, and leaves out the repeated and the retracted. */
export function standingEvents(shop: Shop, values: readonly unknown[]): CheckedEvent[] {
  const events = new Map<string, CheckedEvent>();
  const retracted = new Set<string>();
  for (const [index, event] of new EventChecker(shop).check(values).entries()) {
    const key = eventKey(event.source, event.id);
    const earlier = events.get(key);
    if (earlier && JSON.stringify(earlier) !== JSON.stringify(event))
      throw new InputError({ path: [index, 'id'], message: reusedId(event) });
    events.set(key, event);
    if (event.type === 'retracted') retracted.add(eventKey(event.source, event.event));
  }
  return [...events].filter(([key]) => !retracted.has(key)).map(([, event]) => event);
}

export const reusedId = ({ id }: CheckedEvent): string =>
  `an event of the same source with other content already has the id ${JSON.stringify(id)}`;
