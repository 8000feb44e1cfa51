import type { RunName } from '../names.js';
import type { Shop } from '../shop.js';
import type { FloorState } from './state.js';

/** What a fold knows besides the events. */
export interface Rules {
  /** The scenario's. */
  readonly shop: Shop;
  readonly scenarioOrders: ReadonlySet<string>;
  /** The machine that the plan in force at `time` gave the run, if it gave one: `on`, if it allowed that. */
  plannedMachine(run: RunName, time: number, on: string): string | undefined;
}

/** One event being applied to a draft of the floor. Here `shop` is the floor's plant. */
export interface Change extends Rules {
  readonly floor: FloorState;
  note(reason: string): void;
}
