import { NONE } from '../../shop/shop.js';
import type { Random } from '../random.js';
import type { Edit, Move, Neighborhood } from './neighborhood.js';

/** The position of a run, some way off, that `machine` does (or else could do); NONE if there is none. */
function rivalOf(near: Neighborhood, random: Random, from: number, machine: number, doing: boolean): number {
  const { order, machine: machineOf } = near.current;
  const way = random.below(2) * 2 - 1;
  const room = way > 0 ? order.length - 1 - from : from;
  const distance = doing && random.below(2) === 0 ? 1 : random.reach(room);
  for (let at = from + way * distance; at >= 0 && at < order.length; at += way) {
    if (doing ? machineOf[order[at]] === machine : near.canRun(order[at], machine)) return at;
  }
  return NONE;
}

function shiftPastRival(near: Neighborhood, random: Random, from: number, doing: boolean): boolean {
  const to = rivalOf(near, random, from, near.trial.machine[near.current.order[from]], doing);
  if (to !== NONE) near.shift(from, to);
  return to !== NONE;
}

/** A run passes others on its machine. */
export const reorder: Edit = (near, random) =>
  shiftPastRival(near, random, random.below(near.current.order.length), true);

/** A run passes others that compete for its machine, or for its crew. */
const reprioritize: Edit = (near, random) => {
  const { order } = near.current;
  const from = random.below(order.length);
  if (near.graph.step[order[from]].needs.length === 0) return shiftPastRival(near, random, from, false);
  const to = from + (random.below(2) * 2 - 1) * random.reach(order.length);
  if (to < 0 || to >= order.length) return false;
  near.shift(from, to);
  return true;
};

/** A run goes to another machine, at its present time or at another. */
export const reassign: Edit = (near, random) => {
  const from = random.below(near.current.order.length);
  const run = near.current.order[from];
  const machine = random.pick(near.graph.step[run].machines);
  if (machine === near.current.machine[run]) return false;
  near.trial.machine[run] = machine;
  near.touch(from);
  if (random.below(2) === 0) shiftPastRival(near, random, from, true);
  return true;
};

/** Two runs take each other's machine and, if their jobs allow it, each other's place. */
const exchange: Edit = (near, random) => {
  const { order, machine } = near.current;
  const here = random.below(order.length);
  const there = rivalOf(near, random, here, machine[order[here]], false);
  if (there === NONE) return false;
  const [one, other] = [order[here], order[there]];
  if (!near.canRun(one, machine[other]) || near.graph.step[one] === near.graph.step[other]) return false;
  const fits = near.fitsAt(one, there) && near.fitsAt(other, here);
  if (!fits && machine[one] === machine[other]) return false;
  near.trial.machine[one] = machine[other];
  near.trial.machine[other] = machine[one];
  if (fits) {
    near.trial.order[here] = other;
    near.trial.order[there] = one;
  }
  near.touch(Math.min(here, there));
  return true;
};

/** Two machines trade all that they have left to do. */
const tradeTails: Edit = (near, random) => {
  const from = random.below(near.current.order.length);
  const run = near.current.order[from];
  const other = random.pick(near.graph.step[run].machines);
  if (other === near.current.machine[run]) return false;
  near.tradeMachines(from, near.current.machine[run], other);
  return true;
};

/** Two jobs with as many runs left take each other's places, run for run. */
const swapJobs: Edit = (near, random) => {
  const { order, machine } = near.current;
  const { jobOfRun, jobs } = near.graph.shop;
  const here = random.below(order.length);
  const one = jobOfRun[order[here]];
  const other = jobOfRun[order[(here + random.reach(order.length)) % order.length]];
  if (one === other || jobs[one].runCount !== jobs[other].runCount) return false;
  const [ones, others]: number[][] = [[], []];
  for (let at = 0; at < order.length; at++) {
    if (jobOfRun[order[at]] === one) ones.push(at);
    else if (jobOfRun[order[at]] === other) others.push(at);
  }
  if (ones.length !== others.length) return false;
  for (let k = 0; k < ones.length; k++) {
    const [a, b] = [order[ones[k]], order[others[k]]];
    near.trial.order[ones[k]] = b;
    near.trial.order[others[k]] = a;
    if (!near.canRun(a, machine[b]) || !near.canRun(b, machine[a])) continue;
    near.trial.machine[a] = machine[b];
    near.trial.machine[b] = machine[a];
  }
  near.touch(Math.min(ones[0], others[0]));
  return true;
};

/** All runs of one job go the same number of places earlier, or later. */
export const shiftJob: Edit = (near, random) => {
  const { order } = near.current;
  const { jobOfRun } = near.graph.shop;
  const job = jobOfRun[random.pick(order)];
  const distance = random.reach(order.length);
  const way = random.below(2) * 2 - 1;
  const begin = way > 0 ? 0 : order.length - 1;
  let filled = 0;
  // The job's runs are read `distance` places behind the others.
  for (let step = 0; step < order.length + distance; step++) {
    const at = begin + way * step;
    const behind = at - way * distance;
    if (step < order.length && jobOfRun[order[at]] !== job)
      near.trial.order[begin + way * filled++] = order[at];
    if (step >= distance && jobOfRun[order[behind]] === job)
      near.trial.order[begin + way * filled++] = order[behind];
  }
  const changed = near.trial.order.findIndex((run, at) => run !== order[at]);
  if (changed !== NONE) near.touch(changed);
  return changed !== NONE;
};

/** Plain annealing changes one run at a time. */
export const PLAIN_MOVES: readonly Move[] = [
  { edit: reorder, choice: 'kept' },
  { edit: reprioritize, choice: 'kept' },
  { edit: reassign, choice: 'kept' },
];

export const ALL_MOVES: readonly Move[] = [
  ...PLAIN_MOVES,
  { edit: exchange, choice: 'kept' },
  { edit: tradeTails, choice: 'kept' },
  { edit: swapJobs, choice: 'kept' },
  { edit: reprioritize, choice: 'equally fast' },
  { edit: reassign, choice: 'equally fast' },
  { edit: exchange, choice: 'equally fast' },
  { edit: swapJobs, choice: 'equally fast' },
  { edit: shiftJob, choice: 'equally fast' },
  { edit: reprioritize, choice: 'any' },
  { edit: swapJobs, choice: 'any' },
  { edit: shiftJob, choice: 'any' },
];
