import { findCircle } from '../../shop/plan/circle.js';
import type { Sequence } from '../../shop/plan/sequence.js';
import { countWhile } from '../../shop/rules/count-while.js';
import { hasStarted } from '../../shop/snapshot.js';
import { Gaps, type Slot } from './gaps.js';
import type { Lookahead, Outlook } from './lookahead.js';
import type { Alarm } from './recovering.js';

/** How hard to look. Each slot tried costs one play of the rest of the plan. */
interface Diligence {
  /** The slots tried for one run that push in ahead of others. */
  readonly pushes: number;
  /** Once this many runs in a row bring the plan no gain, the rest of the machine's queue stays. */
  readonly patience: number;
}

const THOROUGH: Diligence = { pushes: 2, patience: 3 };
const BRISK: Diligence = { pushes: 1, patience: 1 };

/**
 * Moves the unstarted runs of the machines that went down, one by one, to where they would finish first. A move
 * must end the run sooner than waiting would, and the plan no later. One that gains the plan nothing stands only
 * if a later move, for which it may clear the way, does.
 */
export function reroute(lookahead: Lookahead, standing: Outlook, { machines, routine }: Alarm): Outlook {
  const { situation } = lookahead;
  const { shop, from } = situation;
  const { pushes, patience } = routine ? BRISK : THOROUGH;
  let [outlook, best] = [standing, standing];
  let gaps: Gaps | undefined;

  /** The first few slots that push in, and then a gap, which may be later but delays no other run. */
  const earlierSlots = (run: number, bookings: Gaps): Slot[] => {
    const eligible = shop.steps[shop.stepOfRun[run]].machines;
    const ready = Math.max(outlook.readyAt[run], outlook.notBefore[run]);
    const helps = ({ machine, end }: Slot): boolean =>
      machine !== outlook.machine[run] && end < outlook.end[run];
    const slots = bookings.slots(run, eligible, ready, true).filter(helps).slice(0, pushes);
    if (slots.length === 0) return slots;
    const gap = bookings.slots(run, eligible, ready, false).find(helps);
    const isNew = gap && !slots.some(({ machine, start }) => machine === gap.machine && start === gap.start);
    return isNew ? [...slots, gap] : slots;
  };
  const tryToMove = (run: number): void => {
    gaps ??= new Gaps(situation, outlook);
    for (const slot of earlierSlots(run, gaps)) {
      const moved = withMove(outlook, run, slot);
      // A run that moves ahead may take a place on the floor that an earlier one cannot do without.
      if (shop.spaces.length > 0 && findCircle(situation, moved)) continue;
      const trial = lookahead.play(moved);
      if (trial.end[run] >= outlook.end[run] || lookahead.compare(trial, outlook) > 0) continue;
      [outlook, gaps] = [lookahead.outlook(), undefined];
      return;
    }
  };

  const patienceLeft = new Int32Array(shop.machines.length);
  for (const machine of machines) patienceLeft[machine] = patience;
  for (const run of standing.order) {
    const machine = standing.machine[run];
    if (patienceLeft[machine] === 0 || hasStarted(from, run) || standing.pinned?.has(run)) continue;
    if (shop.steps[shop.stepOfRun[run]].machines.length === 1) continue;
    tryToMove(run);
    if (lookahead.compare(outlook, best) < 0) [best, patienceLeft[machine]] = [outlook, patience];
    else patienceLeft[machine]--;
  }
  return best;
}

/**
 * The outlook's order is one in which things can happen. The run keeps its suppliers before it and, as it ends
 * sooner than it did, those that it supplies after it, so the new order cannot wait in a circle.
 */
function withMove({ order, machine, notBefore, start, end }: Outlook, run: number, slot: Slot): Sequence {
  const moved = { order: order.slice(), machine: machine.slice(), notBefore };
  const from = order.indexOf(run);
  let lastBefore = countWhile(order, (other) => start[other] <= slot.start) - 1;
  while (lastBefore >= 0 && start[order[lastBefore]] === slot.start && end[order[lastBefore]] > slot.start)
    lastBefore--;
  const to = lastBefore < from ? lastBefore + 1 : lastBefore;
  if (to < from) moved.order.copyWithin(to + 1, to, from);
  else moved.order.copyWithin(from, from + 1, to + 1);
  moved.order[to] = run;
  moved.machine[run] = slot.machine;
  return moved;
}
