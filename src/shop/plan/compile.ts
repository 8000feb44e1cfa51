import { type PlanInput, planSchema } from '../format/plan.js';
import { InputError, Problems } from '../input/errors.js';
import { LIMITS } from '../input/limits.js';
import { conform, hasKey } from '../input/schema-tools.js';
import { listOf } from '../input/suggest.js';
import { describeRun, Names } from '../names.js';
import { isEverStaffed } from '../rules/ever-staffed.js';
import { NONE, type Shop } from '../shop.js';
import { hasStarted, type Situation } from '../snapshot.js';
import { HOUR, parseInstant, toHours } from '../time.js';
import { findWaits } from './circle.js';

import { isWhole, type Schedule } from './sequence.js';

/** Checks a plan against its shop and compiles it. Runs that have already started may be left out. */
export const compilePlan = (situation: Situation, document: unknown): Schedule =>
  checkWhole(situation, readOperations(situation, document));

/** The same for a search, which may also be given a plan that lists only pinned runs. */
export function compilePlanOrPins(situation: Situation, document: unknown): Schedule {
  const schedule = readOperations(situation, document);
  const { order, pinned } = schedule;
  return order.length === pinned?.size && !isWhole(situation, schedule)
    ? schedule
    : checkWhole(situation, schedule);
}

function checkWhole(situation: Situation, schedule: Schedule): Schedule {
  const { shop, from } = situation;
  const missing = [...schedule.machine.keys()].filter(
    (run) => schedule.machine[run] === NONE && !hasStarted(from, run),
  );
  if (missing.length > 0) {
    const message = `the plan leaves out ${listOf(missing.map((run) => describeRun(shop, run)))}`;
    throw new InputError({ path: ['operations'], message });
  }
  // Under priority a run that cannot start lets others pass, so nothing waits in a circle.
  const circle = schedule.follow === 'priority' ? undefined : findWaits(situation, schedule);
  if (circle) {
    const runs = [...circle, circle[0]].map(({ run }, index) => {
      const space = index === 0 ? NONE : circle[index - 1].space;
      const name = `${describeRun(shop, run)} on ${shop.machines[schedule.machine[run]]}`;
      return space === NONE ? name : `room in ${shop.spaces[space].name}, and so for ${name}`;
    });
    throw new InputError({
      path: ['operations'],
      message: `the plan waits in a circle: ${listOf(runs, ' waits for ')}`,
    });
  }
  return schedule;
}

/** Compiles a plan's runs, without asking whether they are all there, or can be done in their order. */
export function readOperations({ shop, from }: Situation, document: unknown): Schedule {
  if (hasKey(document, 'products'))
    throw new InputError({ path: [], message: 'this is a scenario, where a plan is expected' });
  const { follow, operations } = conform(planSchema, document);
  const names = new Names(shop);
  const problems = new Problems();
  const order: number[] = [];
  const machine = new Int32Array(shop.runCount).fill(NONE);
  const [start, end] = [
    new Float64Array(shop.runCount).fill(NONE),
    new Float64Array(shop.runCount).fill(NONE),
  ];
  const notBefore = new Float64Array(shop.runCount);
  const rank = new Float64Array(shop.runCount);
  const alternatives = new Map<number, number[]>();
  const pinned = new Set<number>();

  for (const [index, operation] of operations.entries()) {
    const timeOf = (field: 'start' | 'end' | 'notBefore', otherwise: number): number => {
      const value = operation[field];
      const ms = value === undefined ? otherwise : parseInstant(value, shop.clock);
      if (ms !== undefined && (value === undefined || (ms >= 0 && ms <= LIMITS.hours * HOUR))) return ms;
      throw new InputError({
        path: [field],
        message: `expected hours or a date, from the start to hour ${LIMITS.hours} (found ${JSON.stringify(value)})`,
      });
    };
    try {
      const run = names.run({
        job: String(operation.job),
        step: String(operation.step),
        run: operation.run ?? 1,
      });
      if (machine[run] !== NONE) throw new InputError(`${describeRun(shop, run)} is planned twice`);
      machine[run] = names.machine(String(operation.machine));
      if (!hasStarted(from, run)) checkEligible(shop, run, machine[run]);
      [start[run], end[run], notBefore[run]] = [
        timeOf('start', 0),
        timeOf('end', NONE),
        timeOf('notBefore', 0),
      ];
      rank[run] = operation.rank ?? toHours(start[run]);
      if (operation.alternatives && !hasStarted(from, run))
        alternatives.set(run, alternativesOf(shop, names, run, machine[run], operation));
      if (!hasStarted(from, run))
        checkStaffed(
          shop,
          run,
          machine[run],
          follow === 'priority' && !operation.pinned
            ? (alternatives.get(run) ?? shop.steps[shop.stepOfRun[run]].machines)
            : [],
        );
      if (operation.pinned) {
        pinned.add(run);
        notBefore[run] = Math.max(notBefore[run], start[run]);
      }
      order.push(run);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const { path = [], message } of error.problems)
        problems.add(['operations', index, ...path], message);
    }
  }
  problems.throwIfAny();
  return {
    order: Int32Array.from(order.sort((a, b) => start[a] - start[b])),
    machine,
    notBefore,
    start,
    end,
    ...(follow === 'priority' && { follow }),
    ...((follow === 'priority' || operations.some((operation) => operation.rank !== undefined)) && { rank }),
    ...(alternatives.size > 0 && { alternatives }),
    ...(pinned.size > 0 && { pinned }),
  };
}

function alternativesOf(
  shop: Shop,
  names: Names,
  run: number,
  planned: number,
  { alternatives = [], pinned }: PlanInput['operations'][number],
): number[] {
  const others = alternatives.map((name, index) => {
    try {
      const machine = names.machine(String(name));
      checkEligible(shop, run, machine);
      return machine;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError({ path: ['alternatives', index], message: error.problems[0].message });
    }
  });
  const distinct = [...new Set(others)].filter((machine) => machine !== planned);
  if (!pinned || distinct.length === 0) return distinct;
  const message = `${describeRun(shop, run)} is pinned to its machine; drop its alternatives, or the pin`;
  throw new InputError({ path: ['alternatives'], message });
}

/** A run would wait for ever on machines that are never on while its crew is on duty. */
function checkStaffed(shop: Shop, run: number, planned: number, others: Iterable<number>): void {
  const { needs } = shop.steps[shop.stepOfRun[run]];
  if (needs.length === 0 || [planned, ...others].some((machine) => isEverStaffed(shop, machine, needs)))
    return;
  const message = `${shop.machines[planned]} is never on while the crew of ${describeRun(shop, run)} is on duty; use another machine`;
  throw new InputError({ path: ['machine'], message });
}

function checkEligible(shop: Shop, run: number, machine: number): void {
  const step = shop.steps[shop.stepOfRun[run]];
  if (step.time[machine] !== NONE) return;
  const eligible = listOf([...step.machines].map((index) => shop.machines[index]));
  const message = `${shop.machines[machine]} cannot do ${describeRun(shop, run)}; use one of ${eligible}`;
  throw new InputError({ path: ['machine'], message });
}
