import { setImmediate as yieldTurn } from 'node:timers/promises';
import { freeze } from 'immer';
import type { FloorState } from '../../shop/floor/state.js';
import type { Scenario } from '../../shop/format/scenario.js';
import type { RunName } from '../../shop/names.js';
import type { Checkpoint } from '../journal/checkpoints.js';
import { FOR_EVER } from '../journal/event-reader.js';
import type { Journal } from '../journal/journal.js';
import type { Adoption } from '../journal/reader.js';
import { machinesIn, type SavedPlan } from '../plan/saved-plan.js';
import type { Scene } from '../stream/view.js';
import { Eras } from './eras.js';

/** Events folded in one turn of the event loop. */
const PAGE = 500;
const EVENTS_PER_CHECKPOINT = 5000;
const MARKS_KEPT = 16;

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
  eras: Eras;
  /** In the order of time, and further apart toward the past. */
  private marks: Mark[] = [];
  private adoptions: Adoption[];
  private plan: { id?: number; machineOf?: ReturnType<typeof machinesIn> } = {};

  constructor(private readonly journal: Journal) {
    this.adoptions = journal.adoptions();
    this.eras = this.readEras();
  }

  get lastAdoption(): Adoption | undefined {
    return this.adoptions[0];
  }

  /** Stores a plan adopted at `floor`. It does not judge the starts made before it, even in its own instant. */
  adopt(plan: SavedPlan, { time, machines }: FloorState, by: string | undefined): void {
    const from = machines.some(({ run }) => run?.start === time) ? time + 1 : time;
    this.journal.writer.write(() => this.journal.adopt(plan, from, by));
    this.adoptions = this.journal.adoptions();
  }

  /** Stores a scenario that holds from the latest event on. */
  revise(scenario: Scenario, by: string | undefined): void {
    const time = this.journal.writer.write(() => this.journal.revise(scenario, by));
    this.eras = this.readEras();
    this.marks = this.marks.filter((mark) => mark.time < time);
  }

  /** Forgets what was folded from `time` on. */
  rewind(time: number): void {
    this.marks = this.marks.filter((mark) => mark.time < time);
    // A retraction may have moved these back.
    if (time <= this.adoptions[0]?.time) this.adoptions = this.journal.adoptions();
    if (time < this.eras.lastChange) this.eras = this.readEras();
  }

  /** Hands `use` the floor after every event, in the turn in which that is so. A long way there lets other work in. */
  async catchUp<Result>(use: (scene: Scene) => Result): Promise<Result> {
    for (;;) {
      const { eras } = this;
      const mark = this.markUpTo(FOR_EVER);
      const { events, end } = this.journal.events.page(mark.time, FOR_EVER, PAGE);
      // More events may come for the last instant, so the mark stays before it.
      const last = events.at(-1)?.time ?? 0;
      const settled = end === undefined ? events.filter(({ time }) => time < last) : events;
      const time = end ?? (settled.length > 0 ? last - 1 : mark.time);
      const floor = eras.fold(mark.floor, settled, mark.time, time);
      this.keep({ time, floor, unsaved: mark.unsaved + settled.length });
      if (end === undefined)
        return use({
          shop: eras.shopAt(FOR_EVER),
          floor: eras.fold(floor, events.slice(settled.length), time, FOR_EVER),
        });
      await yieldTurn();
    }
  }

  sceneAt(time: number): Scene {
    const { eras } = this;
    const mark = this.markUpTo(time);
    const floor = eras.fold(
      mark.floor,
      this.journal.events.page(mark.time, time, FOR_EVER).events,
      mark.time,
      time,
    );
    return { shop: eras.shopAt(time), floor: eras.advance(floor, time) };
  }

  private readEras(): Eras {
    return new Eras(this.journal.revisions(), (run, time, on) => this.plannedMachine(run, time, on));
  }

  private markUpTo(time: number): Mark {
    const mark = this.marks.findLast((other) => other.time <= time) ?? {
      time: -1,
      floor: this.eras.beginning,
      unsaved: 0,
    };
    const saved = this.journal.checkpoints.find(mark.time, time);
    return saved ? { time: saved.time, floor: freeze(saved.floor, true), unsaved: 0 } : mark;
  }

  private keep(mark: Mark): void {
    if (mark.time <= (this.marks.at(-1)?.time ?? -1)) return;
    // A large shop has large checkpoints, and gets fewer.
    const isDue = mark.unsaved >= Math.max(EVENTS_PER_CHECKPOINT, mark.floor.runCount / 10);
    if (this.marks.length === MARKS_KEPT) this.marks = this.marks.filter((_, index) => index % 2 === 1);
    this.marks.push(isDue ? { ...mark, unsaved: 0 } : mark);
    if (isDue) this.journal.writer.writeIfAble(() => this.journal.checkpoints.add(mark));
  }

  private plannedMachine(run: RunName, time: number, on: string): string | undefined {
    const id = this.adoptions.find((adoption) => adoption.time <= time)?.id;
    if (id !== this.plan.id) {
      this.plan = { id, machineOf: id === undefined ? undefined : machinesIn(this.journal.plan(id)) };
    }
    return this.plan.machineOf?.(run, on);
  }
}
