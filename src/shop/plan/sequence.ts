import { type Operation, type Plan, planSchema } from '../format/plan.js';
import { InputError, Problems } from '../input/errors.js';
import { LIMITS } from '../input/limits.js';
import { conform, hasKey } from '../input/schema-tools.js';
import { listOf } from '../input/suggest.js';
import { describeRun, Names, nameOfRun } from '../names.js';
import { NONE, type Shop } from '../shop.js';
import { hasStarted, type Situation } from '../snapshot.js';
import { HOUR, parseInstant, toHours } from '../time.js';
import { findCircle } from './circle.js';

/** The decisions in a plan, by index. Replaying them gives its times. */
export interface Sequence {
  /** Every run that has not started, and maybe others. Each machine and each crew serves them in this order. */
  readonly order: Int32Array;
  /** By run. */
  readonly machine: Int32Array;
  /** By run; 0 where the run does not wait on purpose. */
  readonly notBefore: Float64Array;
}

/** A sequence with its times, by run. An `end` is NONE where a plan file gave none. */
export interface Schedule extends Sequence {
  readonly start: Float64Array;
  readonly end: Float64Array;
}

/** Checks a plan against its shop and compiles it. Runs that have already started may be left out. */
export function compilePlan(situation: Situation, document: unknown): Schedule {
  const { shop, from } = situation;
  const schedule = readOperations(situation, document);
  const missing = [...schedule.machine.keys()].filter(
    (run) => schedule.machine[run] === NONE && !hasStarted(from, run),
  );
  if (missing.length > 0) {
    const message = `the plan leaves out ${listOf(missing.map((run) => describeRun(shop, run)))}`;
    throw new InputError({ path: ['operations'], message });
  }
  const circle = findCircle(situation, schedule);
  if (circle) {
    const runs = [...circle, circle[0]].map(
      (run) => `${describeRun(shop, run)} on ${shop.machines[schedule.machine[run]]}`,
    );
    throw new InputError({
      path: ['operations'],
      message: `the plan waits in a circle: ${listOf(runs, ' waits for ')}`,
    });
  }
  return schedule;
}

function readOperations({ shop, from }: Situation, document: unknown): Schedule {
  if (hasKey(document, 'products'))
    throw new InputError({ path: [], message: 'this is a scenario, where a plan is expected' });
  const { operations } = conform(planSchema, document);
  const names = new Names(shop);
  const problems = new Problems();
  const order: number[] = [];
  const machine = new Int32Array(shop.runCount).fill(NONE);
  const [start, end] = [
    new Float64Array(shop.runCount).fill(NONE),
    new Float64Array(shop.runCount).fill(NONE),
  ];
  const notBefore = new Float64Array(shop.runCount);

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
  };
}

function checkEligible(shop: Shop, run: number, machine: number): void {
  const step = shop.steps[shop.stepOfRun[run]];
  if (step.time[machine] !== NONE) return;
  const eligible = listOf([...step.machines].map((index) => shop.machines[index]));
  const message = `${shop.machines[machine]} cannot do ${describeRun(shop, run)}; use one of ${eligible}`;
  throw new InputError({ path: ['machine'], message });
}

/** The same plan, with no run starting before its planned start. */
export function holdStarts(schedule: Schedule): Schedule {
  return {
    ...schedule,
    notBefore: schedule.notBefore.map((time, run) => Math.max(time, schedule.start[run])),
  };
}

export function toPlan(shop: Shop, { order, machine, notBefore, start, end }: Schedule): Plan {
  const operations = Array.from(order, (run) => {
    const { job, step, run: number } = nameOfRun(shop, run);
    const operation: Operation = {
      job,
      step,
      run: number,
      machine: shop.machines[machine[run]],
      start: toHours(start[run]),
      end: toHours(Math.max(start[run], end[run])),
    };
    if (notBefore[run] > 0) operation.notBefore = toHours(notBefore[run]);
    return operation;
  });
  return { version: 1, operations };
}
