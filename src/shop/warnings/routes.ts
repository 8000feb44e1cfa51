import { describeNeeds } from '../compile/crews.js';
import type { Path, Problem } from '../input/errors.js';
import { NONE, type Shop, type Step } from '../shop.js';
import { noEffect } from './no-effect.js';

/** The steps as the scenario lists them, each with its path. */
const listedSteps = ({ products }: Shop): [Step, Path][] =>
  products
    .filter(({ lotSize }) => lotSize === 1)
    .flatMap(({ name, steps }) =>
      steps.map((step): [Step, Path] => [step, ['products', name, step.position]]),
    );

const timedOn = ({ time }: Step): number[] => [...time.keys()].filter((machine) => time[machine] !== NONE);

export function* idleResources({ machines, crews, spaces, steps, failures }: Shop): Iterable<Problem> {
  const timed = new Set(steps.flatMap(timedOn));
  const needed = new Set([...steps, ...failures].flatMap(({ needs }) => needs.map(({ crew }) => crew)));
  const occupied = new Set(steps.flatMap(({ occupies }) => occupies.map(({ space }) => space)));
  for (const [machine, name] of machines.entries())
    if (!timed.has(machine)) yield noEffect(['machines', machine], `no step has a time on ${name}`);
  for (const [crew, { name }] of crews.entries())
    if (!needed.has(crew)) yield noEffect(['crews', name], `no step or repair needs ${name}`);
  for (const [space, { name }] of spaces.entries())
    if (!occupied.has(space)) yield noEffect(['spaces', name], `no step occupies ${name}`);
}

export function* idleTransfers(shop: Shop): Iterable<Problem> {
  for (const [{ name, product, outputs, transfer }, path] of listedSteps(shop)) {
    const untaken = outputs.filter(({ taker }) => taker === NONE);
    if (transfer > 0 && untaken.length === outputs.length)
      yield noEffect(
        [...path, 'transfer'],
        `no step waits for ${name}, and a job is complete at its last finish`,
      );
    for (const stock of untaken.map(({ counter }) => shop.products[product].stocks[counter]))
      yield noEffect([...path, 'gives', stock], `no step takes ${stock}`);
  }
}

export function* unstaffedMachines(shop: Shop): Iterable<Problem> {
  for (const [step, path] of listedSteps(shop)) {
    const { name, machines, needs } = step;
    for (const machine of timedOn(step).filter((each) => !machines.includes(each))) {
      const message = `${shop.machines[machine]} can never do ${name}, as it is never on with ${describeNeeds(shop, needs)} on duty`;
      yield { path: [...path, 'time'], message };
    }
  }
}

export function* idlePriorities({ scenario }: Shop): Iterable<Problem> {
  for (const [index, { priority = 1, due }] of scenario.orders.entries()) {
    if (priority === 1 || due !== undefined) continue;
    yield {
      path: ['orders', index, 'priority'],
      message: 'a priority weighs lateness, and this order has no due date; add one',
    };
  }
}
