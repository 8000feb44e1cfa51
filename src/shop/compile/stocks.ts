import type { StepSpec } from '../format/scenario.js';
import type { Path } from '../input/errors.js';
import { unknownName } from '../input/suggest.js';
import { walk } from '../rules/walk.js';
import { type Input, NONE, type Output, type Product } from '../shop.js';
import type { Context } from './context.js';

interface Links {
  readonly inputs: Input[];
  readonly outputs: Output[];
  readonly suppliers: number[];
}

/** Ties each step to what it waits for: its stocks and the steps that it names, or else the step before it. */
export function linkSteps(
  context: Context,
  specs: readonly StepSpec[],
  path: Path,
): { stocks: string[]; links: Links[]; counterCount: number } {
  const stocks = [...new Set(specs.flatMap((spec) => Object.keys({ ...spec.gives, ...spec.takes })))];
  const takers = stocks.map(() => NONE);
  const links = specs.map((): Links => ({ inputs: [], outputs: [], suppliers: [] }));
  let counterCount = stocks.length + specs.length;

  specs.forEach((spec, position) => {
    const { inputs } = links[position];
    for (const [stock, units] of Object.entries(spec.takes ?? {})) {
      const counter = stocks.indexOf(stock);
      if (takers[counter] !== NONE) {
        const message = `${specs[takers[counter]].step} already takes ${stock}; a stock has one taking step`;
        context.problems.add([...path, position, 'takes', stock], message);
      }
      takers[counter] = position;
      inputs.push({ counter, units, perRuns: 1 });
    }
    const byDefault = inputs.length === 0 && position > 0 ? [position - 1] : [];
    const awaited = spec.after
      ? stepsNamed(context, specs, position, [...path, position, 'after'])
      : byDefault;
    for (const [nth, earlier] of awaited.entries()) {
      const counter = nth === 0 ? stocks.length + position : counterCount++;
      inputs.push({ counter, units: specs[earlier].runs ?? 1, perRuns: spec.runs ?? 1 });
      links[earlier].outputs.push({ counter, units: 1, taker: position });
    }
  });

  specs.forEach((spec, position) => {
    for (const [stock, units] of Object.entries(spec.gives ?? {})) {
      const counter = stocks.indexOf(stock);
      links[position].outputs.push({ counter, units, taker: takers[counter] });
    }
    for (const taker of new Set(links[position].outputs.map((output) => output.taker))) {
      if (taker !== NONE) links[taker].suppliers.push(position);
    }
  });
  return { stocks, links, counterCount };
}

/** The positions of the steps in the `after` of the step at `position`. */
function stepsNamed(context: Context, specs: readonly StepSpec[], position: number, path: Path): number[] {
  const names = specs.map(({ step }) => String(step));
  const found = (specs[position].after ?? []).flatMap((name, index) => {
    const earlier = names.indexOf(String(name));
    if (earlier !== NONE && earlier < position) return [earlier];
    context.problems.add(
      [...path, index],
      earlier === NONE
        ? unknownName('step', String(name), names)
        : `${name} does not come before ${names[position]}; list each step after those that it waits for`,
    );
    return [];
  });
  return [...new Set(found)];
}

/** Does one job with no clock and no machines, and tells whether it ends. It reports a stock that leaves its taker short. */
export function checkSupply(context: Context, product: Product, path: Path): boolean {
  const { started: done, received } = walk(product, new Int32Array(product.steps.length), () => false);
  const starved = product.steps.find((step) => done[step.position] < step.runs);
  if (!starved) return true;
  const run = done[starved.position] + 1;
  for (const { counter, units } of starved.inputs) {
    if (received[counter] >= run * units) continue;
    const stock = product.stocks[counter];
    context.problems.add(
      [...path, starved.position, 'takes', stock],
      `the stock ${stock} can never supply ${starved.name}: its run ${run} needs ${run * units} in all, ` +
        `but only ${received[counter]} can be given before it`,
    );
  }
  return false;
}
