import { parse } from 'node:path';
import type { Scenario } from '../../shop/format/scenario.js';
import { InputError } from '../../shop/input/errors.js';
import { LIMITS } from '../../shop/input/limits.js';
import { ByPath, type Document, documentOf } from '../document.js';
import type { Numbers } from './numbers.js';

/** A machine that can do an operation, numbered as in the file. */
export interface Choice {
  readonly machine: number;
  readonly time: number;
  readonly line: number;
}

/** An operation of a job. */
export interface Task {
  readonly choices: readonly Choice[];
  /** The earlier ones that it waits for, by their places in the job. By default, the one before it. */
  readonly after?: readonly number[];
}

/** A count, and as many pairs of machine and time. */
export function readChoices(numbers: Numbers, operation: string, machineCount: number): Choice[] {
  const length = numbers.whole(`the number of machines for ${operation}`, 1, LIMITS.machines);
  return Array.from({ length }, () => ({
    machine: numbers.whole(`a machine for ${operation}`, 0, machineCount),
    time: numbers.decimal(`a time for ${operation}`),
    line: numbers.line,
  }));
}

/** Job `j1` has the steps `o1`, `o2`…, on the machines `m1`, `m2`… */
export function flexibleShop(file: string, jobs: Task[][], machineCount: number): Document<Scenario> {
  const lineOf = new ByPath<number>();
  for (const [job, steps] of jobs.entries())
    lineOf.set(['products', `j${job + 1}`], steps[0].choices[0].line);
  return documentOf(scenarioOf(file, jobs, machineCount), (problems) =>
    problems.map((problem) => ({ ...problem, place: `${file}:${lineOf.nearest(problem.path) ?? 1}` })),
  );
}

/** Each job visits each machine once. Other numbers hardly ever do so by chance, which makes it evidence. */
export function classicShop(file: string, jobs: Choice[][], machineCount: number): Document<Scenario> {
  for (const [job, route] of jobs.entries()) {
    const visited = new Set<number>();
    for (const { machine, line } of route) {
      if (visited.has(machine)) {
        const message = `job ${job + 1} visits machine ${machine} twice; in a classic job shop it visits each once`;
        throw new InputError({ place: `${file}:${line}`, message });
      }
      visited.add(machine);
    }
  }
  return flexibleShop(
    file,
    jobs.map((route) => route.map((choice) => ({ choices: [choice] }))),
    machineCount,
  );
}

const stepName = (index: number): string => `o${index + 1}`;

function scenarioOf(file: string, jobs: Task[][], machineCount: number): Scenario {
  const choices = jobs.flat().flatMap((task) => task.choices);
  const zero = choices.find(({ machine }) => machine === 0);
  const last = choices.find(({ machine }) => machine === machineCount);
  if (zero && last) {
    const message = `machine 0 here and machine ${machineCount} on line ${last.line} make more than ${machineCount} machines`;
    throw new InputError({ place: `${file}:${zero.line}`, message });
  }
  const machines = Array.from({ length: machineCount }, (_, index) => `m${index + 1}`);
  const timesOf = (step: readonly Choice[]): Record<string, number> => {
    const times: Record<string, number> = {};
    for (const { machine, time } of step) {
      const name = machines[zero ? machine : machine - 1];
      // Some published instances list a machine twice for one operation.
      times[name] = Math.min(time, times[name] ?? time);
    }
    return times;
  };
  const routes = jobs.map((steps) =>
    steps.map(({ choices, after }, index) => {
      const isPlain = !after || String(after) === (index === 0 ? '' : String(index - 1));
      return {
        step: stepName(index),
        time: timesOf(choices),
        ...(!isPlain && { after: after.map(stepName) }),
      };
    }),
  );
  return {
    version: 1,
    name: parse(file).name.slice(0, LIMITS.nameLength) || 'Shop',
    machines,
    products: Object.fromEntries(routes.map((route, job) => [`j${job + 1}`, route])),
    orders: routes.map((_, job) => ({ id: `j${job + 1}`, product: `j${job + 1}` })),
  };
}
