import { setImmediate as yieldTurn } from 'node:timers/promises';
import { freeze } from 'immer';
import { emptyFloor, fold, rulesOf } from '../../shop/floor/fold.js';
import type { Rules } from '../../shop/floor/runs.js';
import type { FloorState } from '../../shop/floor/state.js';
import type { RunName } from '../../shop/names.js';
import type { Shop } from '../../shop/shop.js';
import { toMs } from '../../shop/time.js';
import type { Journal } from '../journal/journal.js';
import type { Checkpoint } from '../journal/reader.js';
import { machinesIn, type SavedPlan } from '../plan/saved-plan.js';

/** Events folded in one turn of the event loop. */
const PAGE = 500;
const EVENTS_PER_CHECKPOINT = 5000;
const MARKS_KEPT = 16;
const FOR_EVER = Number.MAX_SAFE_INTEGER;

/** A checkpoint in memory. */
interface Mark extends Checkpoint {
  /** Events since the last checkpoint on disk. */
  readonly unsaved: number;
}

/**
 * Folds a journal into a floor. An event, late or not, sends it back to the last mark before that event's
 * time, so the floor depends only on what the journal holds, and the work only on how late the event is.
 */
export class FloorHistory {
  private readonly rules: Rules;
  private readonly beginning: Mark;
  /** In the order of time, and further apart toward the past. */
  private marks: Mark[] = [];
  private adoptions: { id: number; time: number }[];
  private plan: { id?: number; machineOf?: ReturnType<typeof machinesIn> } = {};

  constructor(
    shop: Shop,
    private readonly journal: Journal,
    private readonly onWriteError: (error: unknown) => void,
  ) {
    this.rules = rulesOf(shop, (run, time) => this.plannedMachine(run, time));
    this.adoptions = journal.adoptions();
    this.beginning = { time: -1, floor: emptyFloor(shop, 'unknown'), unsaved: 0 };
  }

  /** The number of the plan adopted last. */
  get planId(): number | undefined {
    return this.adoptions[0]?.id;
  }

  /** Stores a plan adopted at `floor`. It does not judge the starts made before it, even in its own instant. */
  adopt(plan: SavedPlan, { time, machines }: FloorState, given?: string): void {
    this.journal.adopt(plan, machines.some(({ run }) => run?.start === time) ? time + 1 : time, given);
    this.adoptions = this.journal.adoptions();
  }

  /** Forgets what was folded from `time` on. */
  rewind(time: number): void {
    this.marks = this.marks.filter((mark) => mark.time < time);
  }

  /** Hands `use` the floor after every event, in the turn in which that is so. A long way there lets other work in. */
  async catchUp(use: (floor: FloorState) => void): Promise<void> {
    for (;;) {
      const mark = this.markUpTo(FOR_EVER);
      const { events, end } = this.journal.page(mark.time, FOR_EVER, PAGE);
      // More events may come for the last instant, so the mark stays before it.
      const last = events.at(-1)?.time ?? 0;
      const settled = end === undefined ? events.filter(({ time }) => time < last) : events;
      const floor = fold(this.rules, mark.floor, settled);
      const time = end ?? (settled.length > 0 ? toMs(last) - 1 : mark.time);
      this.keep({ time, floor, unsaved: mark.unsaved + settled.length });
      if (end === undefined) return use(fold(this.rules, floor, events.slice(settled.length)));
      await yieldTurn();
    }
  }

  floorAt(time: number): FloorState {
    const mark = this.markUpTo(time);
    return fold(this.rules, mark.floor, this.journal.page(mark.time, time, FOR_EVER).events, time);
  }

  private markUpTo(time: number): Mark {
    const mark = this.marks.findLast((other) => other.time <= time) ?? this.beginning;
    const saved = this.journal.checkpoint(mark.time, time);
    return saved ? { time: saved.time, floor: freeze(saved.floor, true), unsaved: 0 } : mark;
  }

  private keep(mark: Mark): void {
    if (mark.time <= (this.marks.at(-1)?.time ?? -1)) return;
    // A large shop has large checkpoints, and gets fewer.
    const isDue = mark.unsaved >= Math.max(EVENTS_PER_CHECKPOINT, mark.floor.runCount / 10);
    if (this.marks.length === MARKS_KEPT) this.marks = this.marks.filter((_, index) => index % 2 === 1);
    this.marks.push(isDue ? { ...mark, unsaved: 0 } : mark);
    try {
      if (isDue) this.journal.addCheckpoint(mark);
    } catch (error) {
      this.onWriteError(error);
    }
  }

  private plannedMachine(run: RunName, time: number): string | undefined {
    const id = this.adoptions.find((adoption) => adoption.time <= time)?.id;
    if (id !== this.plan.id) {
      const saved = id === undefined ? undefined : this.journal.plan(id);
      this.plan = { id, machineOf: saved && machinesIn(saved) };
    }
    return this.plan.machineOf?.(run);
  }
}
