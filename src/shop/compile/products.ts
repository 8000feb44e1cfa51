import type { StepSpec } from '../format/scenario.js';
import type { Path } from '../input/errors.js';
import { NONE, type Product, type Space, type Step } from '../shop.js';
import { toHours } from '../time.js';
import type { Context } from './context.js';
import { compileNeeds } from './crews.js';
import { compileDistribution, compileSlack } from './distributions.js';
import { compilePlaces, soloOrderOf } from './spaces.js';
import { checkSupply, linkSteps } from './stocks.js';

export function compileProducts(context: Context, spaces: readonly Space[]): Product[] {
  let stepCount = 0;
  return Object.entries(context.scenario.products).map(([name, specs], index) => {
    const path = ['products', name];
    const { stocks, links, counterCount } = linkSteps(context, specs, path);
    const names = new Set<string>();
    let runCount = 0;
    const steps = specs.map((spec, position): Step => {
      const at = [...path, position];
      const stepName = String(spec.step);
      if (names.has(stepName)) {
        context.problems.add(
          [...at, 'step'],
          `"${stepName}" is already a step of ${name}; rename one, or use runs`,
        );
      }
      names.add(stepName);
      const runs = spec.runs ?? 1;
      runCount += runs;
      const { machines, time } = compileTimes(context, spec, [...at, 'time']);
      return {
        name: stepName,
        index: stepCount++,
        product: index,
        position,
        runs,
        firstRun: runCount - runs,
        machines,
        time,
        setup: context.duration(spec.setup ?? 0, [...at, 'setup']),
        inputs: links[position].inputs,
        outputs: links[position].outputs,
        suppliers: links[position].suppliers,
        slack: spec.slack === undefined ? null : compileSlack(context, spec.slack, [...at, 'slack']),
        rework: spec.rework
          ? {
              chance: spec.rework.chance,
              time: compileDistribution(context, spec.rework.time, [...at, 'rework', 'time']),
            }
          : null,
        transfer: context.duration(spec.transfer ?? 0, [...at, 'transfer']),
        restarts: spec.interrupted === 'restart',
        needs: compileNeeds(context, spec.needs, stepName, [...at, 'needs']),
        ...compilePlaces(context, spec, spaces, at),
        consumables: Object.entries(spec.consumables ?? {}).map(([name, perHour]) => ({ name, perHour })),
      };
    });
    const entries = steps.filter(({ inputs }) => inputs.length === 0).map(({ position }) => position);
    const product = {
      name,
      lotSize: 1,
      base: index,
      steps,
      entries,
      runCount,
      stocks,
      counterCount,
      soloOrder: [],
    };
    const isSupplied = checkSupply(context, product, path);
    return isSupplied ? { ...product, soloOrder: soloOrderOf(context, product, spaces, path) } : product;
  });
}

function compileTimes(context: Context, spec: StepSpec, path: Path): Pick<Step, 'machines' | 'time'> {
  const time = new Float64Array(context.machines.length).fill(NONE);
  const givenBy = new Map<number, string>();
  const entries = Object.entries(spec.time);
  if (entries.length === 0) context.problems.add(path, 'no machine can do this step; name at least one');
  for (const [name, value] of entries) {
    const ms = context.duration(value, [...path, name]);
    for (const machine of context.machinesNamed(name, [...path, name])) {
      const id = context.machines[machine];
      if (name !== id && Object.hasOwn(spec.time, id)) continue;
      if (givenBy.has(machine) && time[machine] !== ms) {
        const clash = `${toHours(time[machine])} h in ${givenBy.get(machine)} and ${toHours(ms)} h in ${name}`;
        context.problems.add([...path, name], `${id} takes ${clash}; give ${id} its own time`);
      }
      time[machine] = ms;
      givenBy.set(machine, name);
    }
  }
  return { machines: Int32Array.from(givenBy.keys()).sort((a, b) => time[a] - time[b] || a - b), time };
}
