import { NONE, type Shop } from '../../shop/shop.js';
import type { Floor } from './policy.js';
import { type RunOrder, WaitingLine } from './waiting-line.js';

/** Runs of one line that are held back for one reason. */
interface Group {
  readonly line: number;
  readonly runs: WaitingLine;
  isListed: boolean;
}

/** What `HeldBack` needs of the lines that its runs have left. */
export interface HomeLines {
  hasFreeMachine(line: number): boolean;
  putBack(run: number): void;
}

/**
 * Ready runs that step out of their lines to let others pass, because their start could lead to a deadlock.
 * They stand in groups, so that asking after a thousand piles that have not begun is one question.
 */
export class HeldBack {
  private readonly groups = new Map<number, Group>();
  /** Those with runs in them. */
  private readonly listed: Group[] = [];
  /** By run. A group may still hold a run that has left it, and drops that one when it comes first. */
  private readonly groupOf: (Group | null)[];
  private readonly heldOfJob: Int32Array;

  constructor(
    private readonly shop: Shop,
    private readonly order: RunOrder,
    private readonly lineCount: number,
    private readonly home: HomeLines,
  ) {
    this.groupOf = new Array(shop.runCount).fill(null);
    this.heldOfJob = new Int32Array(shop.jobs.length);
  }

  clear(): void {
    while (this.listed.length > 0) this.unlist(0);
    this.groupOf.fill(null);
    this.heldOfJob.fill(0);
  }

  hold(run: number, line: number, hindrance: number): void {
    const key = hindrance * this.lineCount + line;
    let group = this.groups.get(key);
    if (group === undefined) {
      group = { line, runs: new WaitingLine(this.order), isListed: false };
      this.groups.set(key, group);
    }
    if (!group.isListed) this.listed.push(group);
    group.isListed = true;
    group.runs.putBack(run);
    this.groupOf[run] = group;
    this.heldOfJob[this.shop.jobOfRun[run]]++;
  }

  /** Sends back the first run of each group that may now start. The next follows once that one has. */
  recall(floor: Floor): void {
    const { listed, groupOf } = this;
    for (let i = listed.length - 1; i >= 0; i--) {
      const { line, runs } = listed[i];
      while (runs.first !== NONE && groupOf[runs.first] !== listed[i]) runs.removeFirst();
      if (runs.first === NONE) {
        this.unlist(i);
      } else if (this.home.hasFreeMachine(line) && floor.hindranceOf(runs.first) === NONE) {
        this.sendBack(runs.first);
        runs.removeFirst();
      }
    }
  }

  /** The job has taken more room, so the reasons for which its runs were held back no longer stand. */
  recallJob(job: number): void {
    for (let run = this.shop.jobs[job].firstRun; this.heldOfJob[job] > 0; run++)
      if (this.groupOf[run] !== null) this.sendBack(run);
  }

  private sendBack(run: number): void {
    this.groupOf[run] = null;
    this.heldOfJob[this.shop.jobOfRun[run]]--;
    this.home.putBack(run);
  }

  private unlist(place: number): void {
    const { listed } = this;
    listed[place].runs.clear();
    listed[place].isListed = false;
    listed[place] = listed[listed.length - 1];
    listed.pop();
  }
}
