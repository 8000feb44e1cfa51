import type { Objectives } from '../shop/objectives.js';
import { type Availability, availabilityOf } from '../shop/rules/availability.js';
import { machinesBack } from '../shop/rules/repair.js';
import { type Job, NONE, type Shop, type Step, shortestTime } from '../shop/shop.js';
import { hasStarted, type Situation } from '../shop/snapshot.js';

/** The unstarted runs of one step of one job. None starts before `head`, and `tail` must follow each. */
interface Stage {
  readonly step: Step;
  readonly runs: number;
  readonly head: number;
  tail: number;
}

/** Beyond this many sets of machines, only the first are tried. */
const MOST_GROUPS = 200;

/** What no nominal plan can beat, in milliseconds, rounded up to the unit that all the shop's times share. */
export function lowerBounds(situation: Situation): Objectives {
  const { shop, from } = situation;
  const unit = commonUnit(situation);
  const roundUp = (time: number): number => Math.ceil(time / unit) * unit;
  const ready = machinesBack(situation).map((time, machine) => time + timeLeft(situation, machine));
  const availability = availabilityOf(shop);
  const jobs = shop.jobs.map((job) => stagesOf(situation, job, ready));
  const stages = jobs.flatMap((job) => job.stages).filter(({ runs }) => runs > 0);
  const worked = shop.machines.map((_, machine) => from?.machines[machine].spent.working ?? 0);

  let makespan = jobs.reduce((latest, { finish }) => Math.max(latest, finish), 0);
  let maxLoad = stages.reduce((most, { step }) => Math.max(most, shortestTime(step)), Math.max(...worked));
  for (const group of groupsOf(shop)) {
    const members = new Set(group);
    const confined = shop.steps.map(({ machines }) => machines.every((machine) => members.has(machine)));
    const own = stages.filter(({ step }) => confined[step.index]);
    if (own.length === 0) continue;
    const machines = group.map((machine) => ({ ready: ready[machine], availability: availability[machine] }));
    makespan = Math.max(makespan, sharedOut(own, machines), fittedIn(own, machines));
    maxLoad = Math.max(maxLoad, (workOf(own) + sum(group.map((machine) => worked[machine]))) / group.length);
  }
  shop.crews.forEach(({ size }, crew) => {
    const membersFor = ({ needs }: Step): number => needs.find((need) => need.crew === crew)?.members ?? 0;
    const work = sum(stages.map((stage) => workOf([stage]) * membersFor(stage.step)));
    if (work > 0) makespan = Math.max(makespan, (from?.time ?? 0) + work / size);
  });
  const running = sum(shop.machines.map((_, machine) => workLeft(situation, machine)));
  const tardiness = jobs.map(({ finish }, job) => Math.max(0, finish - shop.jobs[job].due));
  return {
    makespan: roundUp(makespan),
    totalLoad: sum(worked) + running + workOf(stages),
    totalCompletion: sum(jobs.map(({ finish }) => finish)),
    totalTardiness: sum(tardiness),
    weightedTardiness: sum(tardiness.map((late, job) => late * shop.jobs[job].priority)),
    maxLoad: from ? Math.ceil(maxLoad) : roundUp(maxLoad),
  };
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
const workOf = (stages: readonly Stage[]): number =>
  sum(stages.map(({ step, runs }) => runs * shortestTime(step)));

function workLeft({ shop, from }: Situation, machine: number): number {
  const state = from?.machines[machine];
  if (!state || state.run === NONE) return 0;
  return Math.max(0, shop.steps[shop.stepOfRun[state.run]].time[machine] - state.worked);
}

const timeLeft = (situation: Situation, machine: number): number =>
  workLeft(situation, machine) + (situation.from?.machines[machine].setupLeft ?? 0);

/** A job's stages with their heads and tails, and its earliest finish, as if it had the shop to itself. */
function stagesOf(
  { shop, from }: Situation,
  job: Job,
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
    const head = Math.max(job.release, from?.time ?? 0, ...supplied);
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
    if (runs > 0) {
      const ends = Array.from(
        step.machines,
        (machine) => Math.max(head, ready[machine]) + step.time[machine],
      );
      finish = Math.max(finish, Math.min(...ends));
      arrival = Math.min(arrival, Math.min(...ends) + step.transfer);
    }
    for (const { counter } of step.outputs) firstArrival[counter] = Math.min(firstArrival[counter], arrival);
    return { step, runs, head, tail: 0 };
  });

  for (const stage of stages.toReversed()) {
    const { step, runs, head } = stage;
    for (const { counter, units, taker } of step.outputs) {
      if (taker <= step.position) continue;
      const next = steps[taker];
      const isSpare = next.inputs.some(
        (input) =>
          input.counter === counter && (given[counter] - units) * input.perRuns >= next.runs * input.units,
      );
      if (isSpare || hasStarted(from, job.firstRun + next.firstRun + next.runs - 1)) continue;
      stage.tail = Math.max(stage.tail, step.transfer + shortestTime(next) + stages[taker].tail);
    }
    if (runs > 0)
      finish = Math.max(
        finish,
        head + Math.ceil(runs / step.machines.length) * shortestTime(step) + stage.tail,
      );
  }
  return { stages, finish };
}

/** All machines, each set that some step is confined to, and the scenario's own groups. */
function groupsOf({ machines, steps, groups }: Shop): (readonly number[])[] {
  const sets = [
    [...machines.keys()],
    ...steps.map((step) => [...step.machines.toSorted()]),
    ...groups.values(),
  ];
  const distinct = [...new Map(sets.map((set) => [String(set), [...new Set(set)]])).values()];
  return distinct.slice(0, MOST_GROUPS);
}

interface Machine {
  readonly ready: number;
  readonly availability: Availability | null;
}

/** Each machine in use waits for a first run, does its share, and is followed by its last run's tail. */
function sharedOut(stages: readonly Stage[], machines: readonly Machine[]): number {
  const least = (field: 'head' | 'tail'): Float64Array =>
    Float64Array.from(
      stages.flatMap((stage) => Array(Math.min(stage.runs, machines.length)).fill(stage[field])),
    ).sort();
  const [heads, tails] = [least('head'), least('tail')];
  const ready = Float64Array.from(machines, (machine) => machine.ready).sort();
  let [total, bound] = [workOf(stages), Infinity];
  for (let used = 0; used < Math.min(machines.length, heads.length); used++) {
    total += Math.max(heads[used], ready[used]) + tails[used];
    bound = Math.min(bound, total / (used + 1));
  }
  return bound;
}

/** The moment by which shifts and outages have left the machines time for all the work, and the least tail. */
function fittedIn(stages: readonly Stage[], machines: readonly Machine[]): number {
  if (machines.every(({ availability }) => !availability)) return 0;
  const work = workOf(stages);
  const head = stages.reduce((least, stage) => Math.min(least, stage.head), Infinity);
  const tail = stages.reduce((least, stage) => Math.min(least, stage.tail), Infinity);
  const openTime = ({ ready, availability }: Machine, until: number): number => {
    const since = Math.max(head, ready);
    return until <= since ? 0 : (availability?.workedBetween(since, until) ?? until - since);
  };
  const suffices = (span: number): boolean =>
    sum(machines.map((machine) => openTime(machine, head + span))) >= work;
  let [short, enough] = [-1, 1];
  while (!suffices(enough)) [short, enough] = [enough, 2 * enough];
  while (enough - short > 1) {
    const middle = Math.floor((short + enough) / 2);
    if (suffices(middle)) enough = middle;
    else short = middle;
  }
  return head + enough + tail;
}

const QUARTER_HOUR = 900_000;

/** The greatest time of which every start and finish is a multiple, in a plan that never waits on purpose. */
export function commonUnit(situation: Situation): number {
  const { shop, from } = situation;
  const shifts = shop.shifts.flat().flatMap((shift) => [1000 * shift.from, 1000 * shift.to]);
  const times = [
    shop.steps.flatMap(({ machines, time, transfer }) => [transfer, ...Array.from(machines, (m) => time[m])]),
    shop.steps.map(({ setup }) => setup),
    shop.jobs.map(({ release }) => release),
    shop.outages.flatMap((outage) => [outage.from, outage.to]),
    shop.setups.flat().map(({ time }) => time),
    // Time zones lie whole quarters of an hour apart.
    shifts.length > 0 ? [...shifts, QUARTER_HOUR, Math.abs(shop.clock.origin)] : [],
    from ? [from.time, ...machinesBack(situation), ...from.arrival.filter((time) => time > from.time)] : [],
    from?.machines.flatMap(({ setupLeft, worked }) => [setupLeft, worked]) ?? [],
  ];
  return times.flat().reduce(greatestDivisor, 0) || 1;
}

const greatestDivisor = (a: number, b: number): number => (b === 0 ? a : greatestDivisor(b, a % b));
