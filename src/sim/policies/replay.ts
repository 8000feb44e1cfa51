import type { Sequence } from '../../shop/plan/sequence.js';
import { NONE, type Shop } from '../../shop/shop.js';
import type { Floor, Policy } from './policy.js';
import { Worklist } from './worklist.js';

/** Follows a plan: each run starts once it is ready and its machine and crews have reached it. */
export class Replay implements Policy {
  /** The plan being followed, which is `plan` until `adopt` replaces it. */
  current: Sequence;
  private readonly nextOfMachine: Int32Array;
  private readonly successor: Int32Array;
  /** By crew: its unstarted runs, the next one last. */
  private readonly crewQueues: number[][];
  private readonly wakeTimes: Float64Array;
  private readonly changed: Worklist;
  /** Machines whose next run waits for its `notBefore`. */
  private readonly waiting: Worklist;

  /** `plan` may be replaced between replications. */
  constructor(
    private readonly shop: Shop,
    public plan: Sequence,
  ) {
    this.current = plan;
    this.nextOfMachine = new Int32Array(shop.machines.length);
    this.successor = new Int32Array(shop.runCount);
    this.crewQueues = shop.crews.map(() => []);
    this.wakeTimes = new Float64Array(shop.machines.length);
    this.changed = new Worklist(shop.machines.length);
    this.waiting = new Worklist(shop.machines.length);
  }

  begin(floor: Floor): void {
    this.adopt(this.plan, floor);
  }

  /** Follows another plan for the rest of this replication. */
  adopt(plan: Sequence, floor: Floor): void {
    const { nextOfMachine, successor, crewQueues, shop } = this;
    const { order, machine } = plan;
    this.current = plan;
    for (let index = 0; index < nextOfMachine.length; index++) {
      nextOfMachine[index] = this.wakeTimes[index] = NONE;
      this.changed.add(index);
    }
    for (const queue of crewQueues) queue.length = 0;
    for (let position = order.length - 1; position >= 0; position--) {
      const run = order[position];
      if (floor.hasStarted(run)) continue;
      successor[run] = nextOfMachine[machine[run]];
      nextOfMachine[machine[run]] = run;
      if (crewQueues.length === 0) continue;
      for (const { crew } of shop.steps[shop.stepOfRun[run]].needs) crewQueues[crew].push(run);
    }
  }

  runReady(run: number): void {
    this.changed.add(this.current.machine[run]);
  }

  machineFreed(machine: number): void {
    this.changed.add(machine);
  }

  dispatch(floor: Floor): void {
    const { changed, waiting } = this;
    while (waiting.size > 0) changed.add(waiting.take(0));
    for (let crew = 0; crew < this.crewQueues.length; crew++) this.lookAtCrew(crew);
    while (changed.size > 0) this.tryNext(floor, changed.take(changed.size - 1));
  }

  private tryNext(floor: Floor, machine: number): void {
    const run = this.nextOfMachine[machine];
    if (run === NONE || floor.readyAt[run] === NONE || !floor.isFree(machine)) return;
    const notBefore = this.current.notBefore[run];
    if (notBefore > floor.now) {
      if (this.wakeTimes[machine] !== notBefore) floor.wakeAt(notBefore);
      this.wakeTimes[machine] = notBefore;
      this.waiting.add(machine);
    } else if (this.crewQueues.length === 0 || this.leaveCrewQueues(floor, run)) {
      this.nextOfMachine[machine] = this.successor[run];
      floor.startRun(run, machine, notBefore);
    }
  }

  /** Lets `run` go if it is first in line for all its crews and they are free. No run overtakes another. */
  private leaveCrewQueues(floor: Floor, run: number): boolean {
    const { needs } = this.shop.steps[this.shop.stepOfRun[run]];
    for (const { crew } of needs) if (this.crewQueues[crew].at(-1) !== run) return false;
    if (!floor.mayStart(run)) return false;
    for (const { crew } of needs) {
      this.crewQueues[crew].pop();
      this.lookAtCrew(crew);
    }
    return true;
  }

  private lookAtCrew(crew: number): void {
    const next = this.crewQueues[crew].at(-1);
    if (next !== undefined) this.changed.add(this.current.machine[next]);
  }
}
