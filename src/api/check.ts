import { loadPlan, type PlanSource } from '../files/load.js';
import type { Breach } from '../shop/check/breach.js';
import { judgeSchedule, type Violation } from '../shop/check/check.js';
import { situationOf } from './inputs/load.js';
import type { ShopOptions } from './inputs/options.js';

export interface CheckOptions extends ShopOptions {
  /** Without it, only the scenario is checked. */
  plan?: PlanSource;
}

export interface CheckResult {
  /** Whether there is no breach. */
  valid: boolean;
  /** The scenario's name, and how many it has of each thing. */
  scenario: { name: string; machines: number; products: number; orders: number; jobs: number; runs: number };
  /** The plan's last end, in hours. */
  makespan: number | null;
  /** The constraints that the plan's times break. */
  breaches: Breach[];
  /** Missed due dates and lead times. They leave a plan valid. */
  violations: Violation[];
}

/** Checks a scenario, and a plan's times against every constraint. A file that cannot be used is an InputError. */
export async function check(options: CheckOptions): Promise<CheckResult> {
  const situation = await situationOf(options);
  const { name, machines, products, jobs, runCount, scenario } = situation.shop;
  const { makespan, breaches, violations } =
    options.plan === undefined
      ? { makespan: null, breaches: [], violations: [] }
      : judgeSchedule(situation, await loadPlan(situation, options.plan, options));
  return {
    valid: breaches.length === 0,
    scenario: {
      name,
      machines: machines.length,
      products: products.length,
      orders: scenario.orders.length,
      jobs: jobs.length,
      runs: runCount,
    },
    makespan,
    breaches,
    violations,
  };
}
