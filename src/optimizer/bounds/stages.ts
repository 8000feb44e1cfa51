import { type Job, NONE, type Step, shortestTime } from '../../shop/shop.js';
import { hasStarted, heedsRelease, type Situation } from '../../shop/snapshot.js';

/** The unstarted runs of one step of one job. None starts before `head`, and `tail` must follow each. */
export interface Stage {
  readonly step: Step;
  readonly runs: number;
  /** The least that they spend on setups. */
  readonly setup: number;
  readonly head: number;
  tail: number;
}

export function workLeft({ shop, from }: Situation, machine: number): number {
  const state = from?.machines[machine];
  if (!state || state.run === NONE) return 0;
  return Math.max(0, shop.steps[shop.stepOfRun[state.run]].time[machine] - state.worked);
}

export const timeLeft = (situation: Situation, machine: number): number =>
  workLeft(situation, machine) + (situation.from?.machines[machine].setupLeft ?? 0);

/** A job's stages with their heads and tails, and its earliest finish, as if it had the shop to itself from `release` on. */
export function stagesOf(
  { shop, from }: Situation,
  job: Job,
  release: number,
  ready: Float64Array,
): { stages: Stage[]; finish: number } {
  const { steps, counterCount } = shop.products[job.product];
  const given = new Float64Array(counterCount);
  /** By counter: no unit comes before this. One that a later step gives to is left at 0. */
  const firstArrival = new Float64Array(counterCount).fill(Infinity);
  for (const { position, runs, outputs } of steps) {
    for (const { counter, units, taker } of outputs) {
      given[counter] += runs * units;
      if (taker < position) firstArrival[counter] = 0;
    }
  }

  let finish = 0;
  const stages = steps.map((step): Stage => {
    const supplied = step.inputs.map(({ counter }) =>
      firstArrival[counter] < Infinity ? firstArrival[counter] : 0,
    );
    const head = Math.max(heedsRelease(from, step) ? release : 0, from?.time ?? 0, ...supplied);
    let [runs, arrival] = [step.runs, Infinity];
    for (
      let run = job.firstRun + step.firstRun;
      from && run < job.firstRun + step.firstRun + step.runs;
      run++
    ) {
      if (!hasStarted(from, run)) continue;
      const machine = from.machine[run];
      const running = from.end[run] === NONE;
      const end = running
        ? timeLeft({ shop, from }, machine) > 0
          ? ready[machine]
          : from.time
        : from.end[run];
      runs--;
      finish = Math.max(finish, end);
      arrival = Math.min(arrival, running ? end + step.transfer : from.arrival[run]);
    }
    const setup = runs === step.runs ? step.setup : 0;
    if (runs > 0) {
      const ends = Array.from(
        step.machines,
        (machine) => Math.max(head, ready[machine]) + setup + step.time[machine],
      );
      finish = Math.max(finish, Math.min(...ends));
      arrival = Math.min(arrival, Math.min(...ends) + step.transfer);
    }
    for (const { counter } of step.outputs) firstArrival[counter] = Math.min(firstArrival[counter], arrival);
    return { step, runs, setup, head, tail: 0 };
  });

  for (const stage of stages.toReversed()) {
    const { step, runs, setup, head } = stage;
    for (const { counter, units, taker } of step.outputs) {
      if (taker <= step.position) continue;
      const next = steps[taker];
      const isSpare = next.inputs.some(
        (input) =>
          input.counter === counter && (given[counter] - units) * input.perRuns >= next.runs * input.units,
      );
      if (isSpare || hasStarted(from, job.firstRun + next.firstRun + next.runs - 1)) continue;
      stage.tail = Math.max(
        stage.tail,
        step.transfer + (next.runs === 1 ? next.setup : 0) + shortestTime(next) + stages[taker].tail,
      );
    }
    if (runs > 0)
      finish = Math.max(
        finish,
        head + setup + Math.ceil(runs / step.machines.length) * shortestTime(step) + stage.tail,
      );
  }
  return { stages, finish };
}
