import type { StepSpec } from '../format/scenario.js';
import type { Path } from '../input/errors.js';
import { runsSupplied } from '../rules/supply.js';
import { type Input, NONE, type Output, type Product } from '../shop.js';
import type { Context } from './context.js';

interface Links {
  readonly inputs: Input[];
  readonly outputs: Output[];
  readonly suppliers: number[];
}

/** Ties each step to what it waits for: its stocks, or else the step before it. */
export function linkSteps(
  context: Context,
  specs: readonly StepSpec[],
  path: Path,
): { stocks: string[]; links: Links[] } {
  const stocks = [...new Set(specs.flatMap((spec) => Object.keys({ ...spec.gives, ...spec.takes })))];
  const takers = stocks.map(() => NONE);
  const links = specs.map((): Links => ({ inputs: [], outputs: [], suppliers: [] }));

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
    if (inputs.length === 0 && position > 0) {
      const counter = stocks.length + position;
      inputs.push({ counter, units: specs[position - 1].runs ?? 1, perRuns: spec.runs ?? 1 });
      links[position - 1].outputs.push({ counter, units: 1, taker: position });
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
  return { stocks, links };
}

/** Does one job with no clock and no machines, and reports a stock that leaves its taker short. */
export function checkSupply(context: Context, product: Product, path: Path): void {
  const received = new Float64Array(product.counterCount);
  const done = product.steps.map(() => 0);
  for (let moved = true; moved; ) {
    moved = false;
    for (const step of product.steps) {
      const more = runsSupplied(step, received, 0) - done[step.position];
      done[step.position] += more;
      for (const { counter, units } of step.outputs) received[counter] += more * units;
      moved ||= more > 0;
    }
  }

  const starved = product.steps.find((step) => done[step.position] < step.runs);
  if (!starved) return;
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
}
