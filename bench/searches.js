import { check, optimize } from '../dist/js/index.js';
import { mean, report, sized, timed } from './measure.js';

const { env } = process;
export const SECONDS = Number(env.PILETWIN_SECONDS ?? sized(10, 1));
const SEED_COUNT = Number(env.PILETWIN_SEEDS ?? sized(3, 1));
/** Each turn of `--against` has seeds of its own. */
const FIRST_SEED = 1 + SEED_COUNT * (Number(env.PILETWIN_TURN ?? 1) - 1);
export const SEEDS = Array.from({ length: SEED_COUNT }, (_, index) => FIRST_SEED + index);
/** `PILETWIN_METHODS=hybrid` leaves out plain annealing, and so halves the time. */
export const METHODS = (env.PILETWIN_METHODS ?? sized('hybrid,annealing', 'hybrid')).split(',');
/** `PILETWIN_ONLY` is a regular expression for the rows to run. */
export const isWanted = (name) => new RegExp(env.PILETWIN_ONLY ?? '').test(name);

export async function checkPlan(scenario, plan) {
  const { valid, breaches } = await check({ scenario, plan });
  if (!valid) throw new Error(`the checker refuses a plan: ${breaches[0].message}`);
}

/** For each method, one checked search a seed, with the seconds that it took. */
export async function searches(options) {
  const byMethod = [];
  for (const method of METHODS) {
    const results = [];
    for (const seed of SEEDS) {
      const { seconds, result } = await timed(() =>
        optimize({ seconds: SECONDS, threads: 2, ...options, method, seed }),
      );
      await checkPlan(options.scenario, result.plan);
      results.push({ ...result, seconds });
    }
    byMethod.push(results);
  }
  return byMethod;
}

/** The mean of one objective, over one checked search a seed by the default method. */
export async function meanFound(scenario, objective, { search = optimize, measure = (hours) => hours } = {}) {
  const found = [];
  for (const seed of SEEDS) {
    const { plan, objectives } = await search({
      scenario,
      objectives: [objective],
      seconds: SECONDS,
      threads: 2,
      seed,
    });
    await checkPlan(scenario, plan);
    found.push(measure(objectives[objective]));
  }
  return mean(found);
}

/** One row: the first method's figure, held to the target, with the others' beside it. */
export function compare(label, byMethod, figureOf, target, meets) {
  const [first, ...others] = byMethod.map(figureOf);
  const beside = others.map((figure, index) => ` (${METHODS[index + 1]}: ${figure})`).join('');
  report(label, first + beside, target, meets?.(byMethod[0]));
}
