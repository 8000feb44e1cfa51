import type { RunName } from '../shop/names.js';
import type { Shop } from '../shop/shop.js';
import { type Clock, toHours } from '../shop/time.js';

/** Machines that do the same steps. */
export interface Stage {
  name: string;
  steps: string[];
  machines: string[];
}

export interface ProductView {
  name: string;
  steps: { name: string; runs: number; machines: string[] }[];
  stocks: string[];
}

/** What the charts and the page need to know of a shop, as JSON. Times are hours. */
export interface ShopView {
  name: string;
  clock: Clock;
  stages: Stage[];
  /** Each step name once, in the order of the routings. */
  steps: string[];
  products: ProductView[];
  jobs: { id: string; product: number; due: number | null; priority: number }[];
  /** Whether any job does a step more than once, so that runs need their numbers. */
  numbered: boolean;
  /** Whether any route branches, so that a job's steps may be under way side by side. */
  branches: boolean;
}

export function viewOf(shop: Shop): ShopView {
  return {
    name: shop.name,
    clock: shop.clock,
    stages: stagesOf(shop),
    steps: [...new Set(shop.steps.map((step) => step.name))],
    products: shop.products.map(({ name, steps, stocks }) => ({
      name,
      steps: steps.map((step) => ({
        name: step.name,
        runs: step.runs,
        machines: Array.from(step.machines, (machine) => shop.machines[machine]),
      })),
      stocks: [...stocks],
    })),
    jobs: shop.jobs.map(({ id, product, due, priority }) => ({
      id,
      product,
      due: due < Infinity ? toHours(due) : null,
      priority,
    })),
    numbered: shop.steps.some((step) => step.runs > 1),
    branches: shop.steps.some(({ position, suppliers }) => position > 0 && !suppliers.includes(position - 1)),
  };
}

const MOST_STAGES = 12;
const STEPS_IN_A_NAME = 3;

function stagesOf(shop: Shop): Stage[] {
  const stepsOf = shop.machines.map(() => new Set<string>());
  for (const step of shop.steps) for (const machine of step.machines) stepsOf[machine].add(step.name);
  const alike = new Map<string, number[]>();
  for (const [machine, steps] of stepsOf.entries()) {
    const key = JSON.stringify([...steps].sort());
    alike.set(key, [...(alike.get(key) ?? []), machine]);
  }
  const stages = [...alike.values()].map((members) => {
    const steps = [...stepsOf[members[0]]];
    const machines = members.map((machine) => shop.machines[machine]);
    const group = [...shop.groups].find(
      ([, grouped]) => grouped.length === members.length && grouped.every((one) => members.includes(one)),
    );
    return group
      ? { name: group[0], steps, machines }
      : { name: steps.join(', ') || 'Unused', steps: [], machines };
  });
  // In a general job shop few machines are alike, and each does too many steps to be named for them.
  const telling =
    stages.length <= MOST_STAGES &&
    stages.every(
      ({ name, machines }) =>
        shop.groups.has(name) || stepsOf[shop.machines.indexOf(machines[0])].size <= STEPS_IN_A_NAME,
    );
  return telling ? stages : [{ name: 'All', steps: [], machines: [...shop.machines] }];
}

/** Each job's priority, where any order has one of its own. */
export const prioritiesOf = ({ jobs }: ShopView): Map<string, number> | undefined =>
  jobs.some(({ priority }) => priority !== 1)
    ? new Map(jobs.map(({ id, priority }) => [id, priority]))
    : undefined;

export const machinesOf = ({ stages }: ShopView): string[] => stages.flatMap((stage) => stage.machines);

/** `cut`, or `cut 3` in a shop whose runs need their numbers. */
export const stepLabel = ({ numbered }: ShopView, { step, run }: RunName): string =>
  numbered ? `${step} ${run}` : step;

export const runLabel = (shop: ShopView, run: RunName): string => `${run.job} ${stepLabel(shop, run)}`;

export const runKey = ({ job, step, run }: RunName): string => `${job}\0${step}\0${run}`;
