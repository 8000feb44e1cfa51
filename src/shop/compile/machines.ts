import { rangeOf } from '../distribution.js';
import { unknownName } from '../input/suggest.js';
import type { FailureClock, Outage, Product, Setup } from '../shop.js';
import { toHours } from '../time.js';
import type { Context } from './context.js';
import { compileNeeds } from './crews.js';
import { compileDistribution } from './distributions.js';

export function compileOutages(context: Context): Outage[] {
  const outages = (context.scenario.outages ?? []).flatMap((outage, index) => {
    const at = context.instant(outage.at, ['outages', index, 'at']);
    const to = at + context.duration(outage.for, ['outages', index, 'for']);
    const machines = context.machinesNamed(outage.machines, ['outages', index, 'machines']);
    return machines.map((machine) => ({ machine, from: Math.max(0, at), to }));
  });
  return outages.filter(({ from, to }) => from < to).sort((a, b) => a.from - b.from);
}

export function compileFailures(context: Context, products: readonly Product[]): FailureClock[] {
  return (context.scenario.failures ?? []).flatMap((failure, index) => {
    const path = ['failures', index];
    const between = compileDistribution(context, failure.between, [...path, 'between']);
    const repair = compileDistribution(context, failure.repair, [...path, 'repair']);
    const machines = context.machinesNamed(failure.machines, [...path, 'machines']);
    const longestGap = Math.round(rangeOf(between)[1]);
    const fault =
      longestGap < 1 ? 'expected a time above 0' : endlessRestart(context, products, machines, longestGap);
    if (fault) context.problems.add([...path, 'between'], fault);
    const needs = compileNeeds(context, failure.needs, 'a repair', [...path, 'needs']);
    return machines.map((machine) => ({
      machine,
      between,
      repair,
      busy: failure.clock !== 'calendar',
      needs,
    }));
  });
}

function endlessRestart(
  context: Context,
  products: readonly Product[],
  machines: number[],
  longestGap: number,
): string | undefined {
  for (const step of products.flatMap((product) => product.steps).filter((step) => step.restarts)) {
    const leastSlack = step.slack ? Math.round(rangeOf(step.slack)[0]) : 0;
    const machine = machines.find((m) => step.machines.includes(m) && step.time[m] + leastSlack > longestGap);
    if (machine === undefined) continue;
    return (
      `${step.name} of ${products[step.product].name} can never finish on ${context.machines[machine]}: it takes ` +
      `${toHours(step.time[machine] + leastSlack)} h and must restart after a failure, and failures come at most ` +
      `${toHours(longestGap)} h apart`
    );
  }
  return undefined;
}

export function compileSetups(context: Context, products: readonly Product[]): Setup[][] {
  const known = {
    product: new Set(products.map((product) => product.name)),
    step: new Set(products.flatMap((product) => product.steps.map((step) => step.name))),
  };
  const setups = context.machines.map((): Setup[] => []);
  context.scenario.setups?.forEach((spec, index) => {
    const { when = 'product' } = spec;
    const [from, to] = (['from', 'to'] as const).map((key) => {
      if (spec[key] === undefined) return null;
      const name = String(spec[key]);
      if (!known[when].has(name))
        context.problems.add(['setups', index, key], unknownName(when, name, known[when]));
      return name;
    });
    const setup = {
      entry: index,
      when,
      from,
      to,
      time: context.duration(spec.time, ['setups', index, 'time']),
    };
    for (const machine of context.machinesNamed(spec.machines, ['setups', index, 'machines'])) {
      setups[machine].push(setup);
    }
  });
  const specificity = ({ from, to }: Setup): number => Number(from !== null) + Number(to !== null);
  return setups.map((entries) => entries.sort((a, b) => specificity(b) - specificity(a)));
}
