import { perShop } from '../per-shop.js';
import { NONE, type Shop } from '../shop.js';
import { setupBefore } from './setup.js';

const SLOT_BITS = 15;
/** A list of setups this short is read faster than a table. */
const FEW_ENTRIES = 2;

/** Remembers setups that have been looked up, for searches, which ask after the same pairs of steps all the time. */
export class SetupTable {
  /** Pairs of a question's number and its answer. */
  private readonly slots: Float64Array;

  constructor(private readonly shop: Shop) {
    const isNeeded = shop.setups.some((entries) => entries.length > FEW_ENTRIES);
    this.slots = new Float64Array(isNeeded ? 2 << SLOT_BITS : 0).fill(NONE);
  }

  /** The setup that `run` needs on `machine`, whose last run was `previous`, or NONE. */
  before(machine: number, previous: number, run: number): number {
    const { shop, slots } = this;
    const { setups, steps, stepOfRun, jobOfRun } = shop;
    if (previous === NONE || setups[machine].length <= FEW_ENTRIES)
      return setupBefore(shop, machine, previous, run);
    const pair = stepOfRun[previous] * steps.length + stepOfRun[run];
    const question = 2 * (pair * setups.length + machine) + (jobOfRun[previous] === jobOfRun[run] ? 1 : 0);
    const slot = 2 * (Math.imul(question, 0x9e3779b1) >>> (32 - SLOT_BITS));
    if (slots[slot] !== question) {
      slots[slot] = question;
      slots[slot + 1] = setupBefore(shop, machine, previous, run);
    }
    return slots[slot + 1];
  }
}

export const setupTableOf = perShop((shop) => new SetupTable(shop));
