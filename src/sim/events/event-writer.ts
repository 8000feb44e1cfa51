import type { ShopEvent } from '../../shop/format/events.js';
import { nameOfRun } from '../../shop/names.js';
import { NONE, type Shop } from '../../shop/shop.js';
import { STATUSES } from '../../shop/snapshot.js';
import { toHours } from '../../shop/time.js';
import type { Kernel, Observer } from '../kernel/kernel.js';
import { DOWN, IDLE, WORKING } from '../kernel/status.js';

/**
 * Writes a simulation in the event vocabulary. A reader takes `started` to mean working, `finished` idle,
 * and `up` working if a run is open and else idle; a `status` event is written wherever that is not so.
 */
export class EventWriter implements Observer {
  /** By machine: the status that a reader of the events so far believes. */
  private readonly told: Uint8Array;
  private readonly timesDown: Float64Array;
  private count = 0;

  constructor(
    private readonly shop: Shop,
    private readonly write: (event: ShopEvent) => void,
  ) {
    this.told = new Uint8Array(shop.machines.length);
    this.timesDown = new Float64Array(shop.machines.length);
  }

  started(run: number, kernel: Kernel): void {
    this.writeRun('started', run, kernel);
  }

  finished(run: number, kernel: Kernel): void {
    this.writeRun('finished', run, kernel);
  }

  arrived(run: number, kernel: Kernel): void {
    this.write({ ...this.stamp(kernel), type: 'arrived', ...nameOfRun(this.shop, run) });
  }

  beforeStarts(kernel: Kernel): void {
    const { told, timesDown } = this;
    for (const station of kernel.stations) {
      const { index, status, run, downUntil } = station;
      const machine = this.shop.machines[index];
      if (told[index] !== DOWN && (status === DOWN || station.timesDown > timesDown[index])) {
        const length = downUntil > kernel.now ? { for: toHours(downUntil - kernel.now) } : {};
        this.write({ ...this.stamp(kernel), type: 'down', machine, ...length });
        told[index] = DOWN;
      }
      if (told[index] === DOWN && status !== DOWN) {
        this.write({ ...this.stamp(kernel), type: 'up', machine });
        told[index] = run === NONE ? IDLE : WORKING;
      }
      timesDown[index] = station.timesDown;
    }
  }

  instantEnded(kernel: Kernel): void {
    for (const { index, status } of kernel.stations) {
      if (status === this.told[index]) continue;
      this.told[index] = status;
      this.write({
        ...this.stamp(kernel),
        type: 'status',
        machine: this.shop.machines[index],
        status: STATUSES[status],
      });
    }
  }

  private writeRun(type: 'started' | 'finished', run: number, kernel: Kernel): void {
    const machine = kernel.ledger.machine[run];
    this.told[machine] = type === 'started' ? WORKING : IDLE;
    this.write({
      ...this.stamp(kernel),
      type,
      machine: this.shop.machines[machine],
      ...nameOfRun(this.shop, run),
    });
  }

  private stamp({ now }: Kernel): { id: string; time: number } {
    return { id: `e${++this.count}`, time: toHours(now) };
  }
}
