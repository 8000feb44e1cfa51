import type { Problem } from '../input/errors.js';
import { changeoverOf } from '../rules/setup.js';
import { NONE, type Setup, type Shop, type Step } from '../shop.js';
import { noEffect } from './no-effect.js';

/** An entry that other entries beat this often is given the benefit of the doubt, to keep the check quick. */
const MOST_PAIRS = 5000;

/** What becomes of an entry on a machine, from worst to best. */
const [NEVER_MATCHES, ALWAYS_LOSES, APPLIES] = [0, 1, 2];

export function* idleSetups(shop: Shop): Iterable<Problem> {
  const specs = shop.scenario.setups ?? [];
  const fates = specs.map(() => NEVER_MATCHES);
  for (const [machine, entries] of shop.setups.entries()) {
    const steps = entries.length > 0 ? shop.steps.filter(({ time }) => time[machine] !== NONE) : [];
    for (const setup of entries)
      if (fates[setup.entry] !== APPLIES)
        fates[setup.entry] = Math.max(fates[setup.entry], fateOf(shop, machine, steps, setup));
  }
  for (const [index, { when = 'product', from, to }] of specs.entries()) {
    const path = ['setups', index];
    if (from !== undefined && String(from) === String(to))
      yield noEffect(
        path,
        `a setup is due only when the ${when} changes; for one before each job, give the step a setup`,
      );
    else if (fates[index] === NEVER_MATCHES)
      yield noEffect(path, `none of its machines can make such a change of ${when}`);
    else if (fates[index] === ALWAYS_LOSES)
      yield noEffect(path, 'wherever it matches, an earlier entry or one that names more wins');
  }
}

/** `steps` are those that the machine can do. */
function fateOf(shop: Shop, machine: number, steps: readonly Step[], setup: Setup): number {
  const nameOf = (step: Step): string =>
    setup.when === 'step' ? step.name : shop.products[step.product].name;
  const [before, after] = [setup.from, setup.to].map((name) =>
    steps.filter((step) => name === null || nameOf(step) === name),
  );
  let pairs = 0;
  for (const previous of before) {
    for (const next of after) {
      if (nameOf(previous) === nameOf(next)) continue;
      if (++pairs > MOST_PAIRS || changeoverOf(shop, machine, previous, next) === setup) return APPLIES;
    }
  }
  return pairs > 0 ? ALWAYS_LOSES : NEVER_MATCHES;
}
