import type { Objectives } from '../../shop/objectives.js';
import { type Availability, availabilityOf } from '../../shop/rules/availability.js';
import { dutyOf } from '../../shop/rules/crew-availability.js';
import { awaitedJobs } from '../../shop/rules/order-gates.js';
import { machinesBack } from '../../shop/rules/repair.js';
import { placesIn } from '../../shop/rules/spaces/places.js';
import { type Shop, type Step, shortestTime } from '../../shop/shop.js';
import type { Situation } from '../../shop/snapshot.js';
import { commonUnit } from './common-unit.js';
import { type Stage, stagesOf, timeLeft, workLeft } from './stages.js';

/** Beyond this many sets of machines, only the first are tried. */
const MOST_GROUPS = 200;

/** What no nominal plan can beat, in milliseconds, rounded up to the unit that all the shop's times share. */
export function lowerBounds(situation: Situation): Objectives {
  const { shop, from } = situation;
  const unit = commonUnit(situation);
  const roundUp = (time: number): number => Math.ceil(time / unit) * unit;
  const ready = machinesBack(situation).map((time, machine) => time + timeLeft(situation, machine));
  const availability = availabilityOf(shop);
  const jobs: ReturnType<typeof stagesOf>[] = [];
  for (const [index, job] of shop.jobs.entries()) {
    // An awaited job that is listed later is left out, which only lowers the bound.
    const release = awaitedJobs(situation, index).reduce(
      (time, other) => Math.max(time, jobs[other]?.finish ?? 0),
      job.release,
    );
    jobs.push(stagesOf(situation, job, release, ready));
  }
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
  for (const crew of shop.crews.keys()) makespan = Math.max(makespan, crewIsDone(situation, crew, stages));
  for (const space of from?.exempt ? [] : shop.spaces.keys())
    makespan = Math.max(makespan, spaceIsDone(shop, space, stages));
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

const timeOf = (stages: readonly Stage[]): number => workOf(stages) + sum(stages.map(({ setup }) => setup));
const earliestOf = (stages: readonly Stage[], field: 'head' | 'tail'): number =>
  stages.reduce((least, stage) => Math.min(least, stage[field]), Infinity);

/** The moment by which the members on duty have had the time for all that needs them, and the least tail. */
function crewIsDone({ shop }: Situation, crew: number, all: readonly Stage[]): number {
  const membersFor = ({ needs }: Step): number => needs.find((need) => need.crew === crew)?.members ?? 0;
  const stages = all.filter(({ step }) => membersFor(step) > 0);
  const duty = dutyOf(shop)[crew];
  let left = sum(stages.map((stage) => timeOf([stage]) * membersFor(stage.step)));
  if (left === 0) return 0;
  for (let time = earliestOf(stages, 'head'); ; ) {
    const [members, change] = duty
      ? [duty.onDuty(time), duty.nextChange(time)]
      : [shop.crews[crew].size, Infinity];
    if (members * (change - time) >= left) return time + left / members + earliestOf(stages, 'tail');
    left -= members * (change - time);
    time = change;
  }
}

/** A place is held at least until its run ends, and through its tail too if no step of the route vacates the space. */
function spaceIsDone({ spaces, products }: Shop, space: number, all: readonly Stage[]): number {
  const stages = all.filter(({ step }) => placesIn(step.room, space) > 0);
  const placeTimes = stages.map((stage) => {
    const { step, runs, tail } = stage;
    const isKept = products[step.product].steps.every(({ vacates }) => placesIn(vacates, space) === 0);
    return placesIn(step.room, space) * (timeOf([stage]) + (isKept ? runs * tail : 0));
  });
  return stages.length === 0 ? 0 : earliestOf(stages, 'head') + sum(placeTimes) / spaces[space].size;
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
  let [total, bound] = [timeOf(stages), Infinity];
  for (let used = 0; used < Math.min(machines.length, heads.length); used++) {
    total += Math.max(heads[used], ready[used]) + tails[used];
    bound = Math.min(bound, total / (used + 1));
  }
  return bound;
}

/** The moment by which shifts and outages have left the machines time for all the work, and the least tail. */
function fittedIn(stages: readonly Stage[], machines: readonly Machine[]): number {
  if (machines.every(({ availability }) => !availability)) return 0;
  const [work, head, tail] = [timeOf(stages), earliestOf(stages, 'head'), earliestOf(stages, 'tail')];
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
