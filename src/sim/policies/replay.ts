import { queueOfSpace, sharedQueueCount, sharedQueuesOf } from '../../shop/plan/queues.js';
import type { Sequence } from '../../shop/plan/sequence.js';
import { NONE, type Shop } from '../../shop/shop.js';
import type { Floor, Policy } from './policy.js';
import { Worklist } from './worklist.js';

/** Follows a plan: each run starts once it is ready and its machine, crews and spaces have reached it. */
export class Replay implements Policy {
  /** The plan being followed, which is `plan` until `adopt` replaces it. */
  current: Sequence;
  private readonly nextOfMachine: Int32Array;
  private readonly successor: Int32Array;
  /** By crew and space: its unstarted runs, the next one last. */
  private readonly queues: number[][];
  private readonly queuesOfStep: readonly (readonly number[])[];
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
    this.queues = Array.from({ length: sharedQueueCount(shop) }, () => []);
    this.queuesOfStep = this.queues.length > 0 ? sharedQueuesOf(shop) : [];
    this.wakeTimes = new Float64Array(shop.machines.length);
    this.changed = new Worklist(shop.machines.length);
    this.waiting = new Worklist(shop.machines.length);
  }

  begin(floor: Floor): void {
    this.adopt(this.plan, floor);
  }

  /** Follows another plan for the rest of this replication. */
  adopt(plan: Sequence, floor: Floor): void {
    const { nextOfMachine, successor, queues, shop } = this;
    const { order, machine } = plan;
    this.current = plan;
    for (let index = 0; index < nextOfMachine.length; index++) {
      nextOfMachine[index] = this.wakeTimes[index] = NONE;
      this.changed.add(index);
    }
    for (const queue of queues) queue.length = 0;
    for (let position = order.length - 1; position >= 0; position--) {
      const run = order[position];
      if (floor.hasStarted(run)) continue;
      successor[run] = nextOfMachine[machine[run]];
      nextOfMachine[machine[run]] = run;
      if (queues.length === 0) continue;
      for (const queue of this.queuesOfStep[shop.stepOfRun[run]]) queues[queue].push(run);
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
    for (let queue = 0; queue < this.queues.length; queue++) this.lookAtQueue(queue);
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
    } else if (this.queues.length === 0 || this.leaveQueues(floor, run)) {
      this.nextOfMachine[machine] = this.successor[run];
      floor.startRun(run, machine, notBefore);
    }
  }

  /** Lets `run` go if it is first in all its queues and can have what it needs. No run overtakes another. */
  private leaveQueues(floor: Floor, run: number): boolean {
    const { shop, queues } = this;
    const step = shop.stepOfRun[run];
    for (const queue of this.queuesOfStep[step]) if (queues[queue].at(-1) !== run) return false;
    if (!floor.mayStart(run)) return false;
    for (const queue of this.queuesOfStep[step]) {
      queues[queue].pop();
      this.lookAtQueue(queue);
    }
    for (const { space } of shop.steps[step].vacates) this.lookAtQueue(queueOfSpace(shop, space));
    return true;
  }

  private lookAtQueue(queue: number): void {
    const next = this.queues[queue].at(-1);
    if (next !== undefined) this.changed.add(this.current.machine[next]);
  }
}
