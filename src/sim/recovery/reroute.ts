import type { Sequence } from '../../shop/sequence.js';
import { hasStarted } from '../../shop/snapshot.js';
import { compareFinishes, type Foresight, type Outlook } from './foresight.js';
import { WorkingHours } from './hours.js';
import { type Slot, Timetable } from './timetable.js';

/** The slots tried for one run, the earliest finish first. */
const SLOTS_TRIED = 3;
/** Once this many runs in a row are best left where they are, so is the rest of the machine's queue. */
const PATIENCE = 3;

/**
 * Moves the unstarted runs of the `down` machines, one by one, to where they would finish first. A move stands
 * if the run then ends sooner than by waiting, and the plan as a whole no later.
 */
export function reroute(foresight: Foresight, standing: Outlook, down: readonly number[]): Outlook {
  const { situation } = foresight;
  const hours = new WorkingHours(situation);
  const stayedInARow = new Int32Array(situation.shop.machines.length);
  let outlook = standing;
  let timetable: Timetable | undefined;

  const tryToMove = (run: number): boolean => {
    const { machines } = situation.shop.steps[situation.shop.stepOfRun[run]];
    timetable ??= new Timetable(situation, hours, outlook);
    for (const slot of earlierSlots(timetable, outlook, run, machines)) {
      const trial = foresight.play(withMove(outlook, run, slot));
      if (trial.end[run] >= outlook.end[run] || compareFinishes(trial, outlook) > 0) continue;
      [outlook, timetable] = [foresight.outlook(), undefined];
      return true;
    }
    return false;
  };

  for (const run of standing.order) {
    const machine = standing.machine[run];
    if (!down.includes(machine) || hasStarted(situation.from, run) || stayedInARow[machine] === PATIENCE)
      continue;
    stayedInARow[machine] = tryToMove(run) ? 0 : stayedInARow[machine] + 1;
  }
  return outlook;
}

/** The first few slots that push in ahead of other runs, and then a gap, which is later but delays none. */
function earlierSlots(timetable: Timetable, outlook: Outlook, run: number, machines: Int32Array): Slot[] {
  const ready = Math.max(outlook.readyAt[run], outlook.notBefore[run]);
  const helps = (slot: Slot): boolean => slot.machine !== outlook.machine[run] && slot.end < outlook.end[run];
  const slots = Array.from(machines, (machine) => timetable.slotOn(machine, run, ready, true))
    .filter(helps)
    .sort((a, b) => a.end - b.end)
    .slice(0, SLOTS_TRIED);
  if (slots.length === 0) return slots;
  const gap = timetable.bestGap(run, ready);
  const isNew = !slots.some(({ machine, start }) => machine === gap.machine && start === gap.start);
  return helps(gap) && isNew ? [...slots, gap] : slots;
}

/**
 * The outlook's order is one in which things can happen. The run keeps its suppliers before it and, as it ends
 * sooner than it did, those that it supplies after it, so the new order cannot wait in a circle.
 */
function withMove({ order, machine, notBefore, start, end }: Outlook, run: number, slot: Slot): Sequence {
  const moved = { order: order.slice(), machine: machine.slice(), notBefore };
  const from = order.indexOf(run);
  const lastBefore = order.findLastIndex((other) => start[other] < slot.start || end[other] <= slot.start);
  const to = lastBefore < from ? lastBefore + 1 : lastBefore;
  if (to < from) moved.order.copyWithin(to + 1, to, from);
  else moved.order.copyWithin(from, from + 1, to + 1);
  moved.order[to] = run;
  moved.machine[run] = slot.machine;
  return moved;
}
