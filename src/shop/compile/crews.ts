import type { Path } from '../input/errors.js';
import { listOf } from '../input/suggest.js';
import { isEverStaffed } from '../rules/ever-staffed.js';
import { type Need, NONE, type Shop, withSteps } from '../shop.js';
import type { Context } from './context.js';

/** `work` names what needs them. */
export function compileNeeds(
  context: Context,
  needs: Record<string, number> | undefined,
  work: string,
  path: Path,
): Need[] {
  return Object.entries(needs ?? {}).flatMap(([name, members]) => {
    const crew = context.crewNamed(name, [...path, name]);
    if (crew === NONE) return [];
    const { size } = context.crews[crew];
    if (members <= size) return [{ crew, members }];
    context.problems.add(
      [...path, name],
      `${work} needs ${members} ${name}, but the crew has only ${size}, so it can never start`,
    );
    return [];
  });
}

/** Reports the steps and repairs whose crews are never on duty for them. */
export function checkStaffing(context: Context, shop: Shop): void {
  if (shop.crews.every(({ shifts }) => shifts.length === 0)) return;
  const isNeverOnDuty = (needs: readonly Need[], work: string, path: Path): boolean => {
    if (isEverStaffed(shop, NONE, needs)) return false;
    const fault = `${work} needs ${describeNeeds(shop, needs)}, but the shifts never have that many on duty together`;
    context.problems.add([...path, 'needs'], fault);
    return true;
  };
  for (const { name: product, steps } of shop.products.filter(({ lotSize }) => lotSize === 1)) {
    for (const { name, position, needs, machines } of steps) {
      const path = ['products', product, position];
      if (isNeverOnDuty(needs, name, path) || machines.length === 0) continue;
      if (machines.some((machine) => isEverStaffed(shop, machine, needs))) continue;
      const on = listOf(
        Array.from(machines, (machine) => shop.machines[machine]),
        ' or ',
      );
      context.problems.add(
        [...path, 'needs'],
        `${name} needs ${describeNeeds(shop, needs)}, who are never on duty while ${on} is on`,
      );
    }
  }
  context.scenario.failures?.forEach(({ needs = {} }, index) => {
    const known = shop.crews.flatMap(({ name, size }, crew) =>
      Object.hasOwn(needs, name) && needs[name] <= size ? [{ crew, members: needs[name] }] : [],
    );
    isNeverOnDuty(known, 'a repair', ['failures', index]);
  });
}

/** Takes from each step's choice the machines that are never on while its crew is, where a run would wait for ever. */
export const withStaffedMachines = (shop: Shop): Shop =>
  shop.crews.every(({ shifts }) => shifts.length === 0)
    ? shop
    : withSteps(shop, (step) => ({
        ...step,
        machines: step.machines.filter((machine) => isEverStaffed(shop, machine, step.needs)),
      }));

export const describeNeeds = ({ crews }: Shop, needs: readonly Need[]): string =>
  needs.map(({ crew, members }) => `${members} ${crews[crew].name}`).join(' and ');
