import { InputError } from '../../shop/input/errors.js';
import { describeRun } from '../../shop/names.js';
import type { Shop } from '../../shop/shop.js';

/** A run that has restarted this often is taken never to fit between its machine's failures. */
export const MAX_RESTARTS = 100_000;
/** Machines going down and up this often with no run finishing is taken to go on for ever. */
export const MAX_FRUITLESS_CHANGES = 10_000_000;

export function endlessRestarts(shop: Shop, run: number, machine: number): InputError {
  return new InputError(
    `${describeRun(shop, run)} can never finish on ${shop.machines[machine]}: it must restart after a failure, ` +
      `and did not fit between failures in ${MAX_RESTARTS} tries; check the failures, or use interrupted: resume`,
  );
}

export function endlessDowntime(shop: Shop, machine: number): InputError {
  return new InputError(
    `the work can never finish: machines such as ${shop.machines[machine]} went down or off ` +
      `${MAX_FRUITLESS_CHANGES} times with no run finishing; check that failures and shifts leave time to work`,
  );
}
