import { stockLevel } from '../../shop/floor/inputs.js';
import { plantOf } from '../../shop/floor/plant.js';
import type { FloorState, JobRecord, MachineRecord } from '../../shop/floor/state.js';
import { machinesAt } from '../../shop/floor/to-snapshot.js';
import { bookedStatus, expectedEnd, isActive } from '../../shop/floor/work.js';
import { dutyOf } from '../../shop/rules/crew-availability.js';
import type { Shop } from '../../shop/shop.js';
import { toHours } from '../../shop/time.js';
import type { Stoppage } from '../../study/simulate.js';
import type { JobState, MachineState, TwinState } from '../state.js';

/** Remembers the answer for as long as the argument lives. The floor is immutable, so the answer stays true. */
export function remembered<Key extends object, Value>(work: (key: Key) => Value): (key: Key) => Value {
  const answers = new WeakMap<Key, Value>();
  return (key) => {
    const answer = answers.get(key) ?? work(key);
    answers.set(key, answer);
    return answer;
  };
}

/** A floor, and the scenario that it is under. */
export interface Scene {
  readonly shop: Shop;
  readonly floor: FloorState;
}

type SceneState = Pick<TwinState, 'time' | 'machines' | 'jobs' | 'spaces' | 'crews' | 'anomalies'>;

const viewOf = remembered((plant: Shop) => new View(plant));

/** `lostFeeds` gives the time at which each feed that is now cut off was lost. */
export const stateOf = ({ shop, floor }: Scene, lostFeeds?: ReadonlyMap<string | null, number>): SceneState =>
  viewOf(plantOf(shop, floor)).of(floor, lostFeeds);

/** Puts a floor into names and hours. What has not changed stays the same object, which keeps patches cheap. */
export class View {
  private readonly machine = remembered((machine: MachineRecord) => machineState(this.shop, machine));
  private readonly job = remembered((job: JobRecord) => jobState(this.shop, job));
  private readonly jobs = remembered((jobs: FloorState['jobs']) =>
    Object.fromEntries(Array.from(jobs, ([id, job]) => [id, this.job(job)])),
  );

  constructor(private readonly shop: Shop) {}

  of(floor: FloorState, lostFeeds?: ReadonlyMap<string | null, number>): SceneState {
    // A machine that the scenario no longer has is shown only until it ends its run.
    const kept = floor.machines.length - floor.legacy.machines.length;
    const shown = floor.machines.filter(({ index, run }) => index < kept || run);
    const machines = shown.map((machine) => {
      const lost = machine.unknownSince === null ? lostFeeds?.get(machine.feed) : undefined;
      const state =
        lost === undefined
          ? this.machine(machine)
          : machineState(this.shop, { ...machine, unknownSince: lost });
      return [this.shop.machines[machine.index], state];
    });
    return {
      time: toHours(floor.time),
      machines: Object.fromEntries(machines),
      jobs: this.jobs(floor.jobs),
      spaces: Object.fromEntries(
        this.shop.spaces.map(({ name, size }, index) => [name, { size, taken: floor.placesTaken[index] }]),
      ),
      crews: crewStates(this.shop, floor),
      anomalies: floor.anomalies,
    };
  }
}

const hoursOrNull = (ms: number | null | undefined): number | null =>
  typeof ms === 'number' ? toHours(ms) : null;

function machineState(shop: Shop, machine: MachineRecord): MachineState {
  const { status, since, unknownSince, run, stop } = machine;
  return {
    status: unknownSince === null ? status : 'unknown',
    since: toHours(unknownSince ?? since),
    job: run?.job ?? null,
    step: run?.step ?? null,
    run: run?.run ?? null,
    start: hoursOrNull(run?.start),
    expectedEnd: unknownSince === null ? hoursOrNull(expectedEnd(shop, machine)) : null,
    downUntil: hoursOrNull(stop?.until),
  };
}

function jobState(shop: Shop, job: JobRecord): JobState {
  const { name, stocks, steps } = shop.products[job.product];
  return {
    product: name,
    done: job.completion !== null,
    completion: hoursOrNull(job.completion),
    stocks: Object.fromEntries(stocks.map((stock, index) => [stock, stockLevel(shop, job, index)])),
    finished: Object.fromEntries(steps.map((step) => [step.name, job.finished[step.position]])),
  };
}

function crewStates(shop: Shop, floor: FloorState): TwinState['crews'] {
  if (shop.crews.length === 0) return {};
  const atWork = shop.crews.map(() => 0);
  for (const machine of machinesAt(shop, floor, floor.time)) {
    if (!isActive(bookedStatus(shop, machine))) continue;
    for (const { crew, members } of machine.run?.needs ?? []) atWork[crew] += members;
  }
  return Object.fromEntries(
    shop.crews.map(({ name, size }, crew) => [
      name,
      { size, onDuty: dutyOf(shop)[crew]?.onDuty(floor.time) ?? size, atWork: atWork[crew] },
    ]),
  );
}

/** Each machine's recent stoppages. One that is not over ends at `now`. */
export function stoppagesOf({ shop, floor }: Scene, now: number): Stoppage[] {
  const { machines } = plantOf(shop, floor);
  return floor.machines.flatMap(({ stoppages, status, since }, index) =>
    [
      ...stoppages,
      ...(status === 'down' || status === 'off' ? [{ status, start: since, end: now }] : []),
    ].map((stoppage) => ({
      machine: machines[index],
      status: stoppage.status,
      start: toHours(stoppage.start),
      end: toHours(stoppage.end),
    })),
  );
}
