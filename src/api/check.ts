import { loadPlan, loadScenarioDocument, loadSituation, type PlanSource, shopOf } from '../files/load.js';
import type { Breach } from '../shop/check/breach.js';
import { judgeSchedule, type Violation } from '../shop/check/check.js';
import type { Problem } from '../shop/input/errors.js';
import { warningsOf } from '../shop/warnings/warnings.js';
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
  /** Entries of the scenario that have no effect, and dates that may not mean what they seem to. */
  warnings: Problem[];
}

/** Checks a scenario, and a plan's times against every constraint. A file that cannot be used is an InputError. */
export async function check(options: CheckOptions): Promise<CheckResult> {
  const document = await loadScenarioDocument(options.scenario, options);
  const shop = shopOf(document);
  const situation = await loadSituation(shop, options.from, options);
  const warnings = warningsOf(shop);
  const { name, machines, jobs, runCount, scenario } = situation.shop;
  const { makespan, breaches, violations } =
    options.plan === undefined
      ? { makespan: null, breaches: [], violations: [] }
      : judgeSchedule(situation, await loadPlan(situation, options.plan, options));
  return {
    valid: breaches.length === 0,
    scenario: {
      name,
      machines: machines.length,
      products: Object.keys(scenario.products).length,
      orders: scenario.orders.length,
      jobs: jobs.length,
      runs: runCount,
    },
    makespan,
    breaches,
    violations,
    warnings: warnings.length > 0 ? [...document.locate(warnings)] : [],
  };
}
