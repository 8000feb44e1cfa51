import type { CrewPool } from '../shop/rules/crew-pool.js';
import { heldAtCompletion } from '../shop/rules/spaces/places.js';
import type { Places, Shop } from '../shop/shop.js';
import { toHours } from '../shop/time.js';
import type { Ledger } from '../sim/kernel/ledger.js';

/** `[time, level]` at the start and after each change. */
export type Levels = [number, number][];

/** How many of a space's places were taken, up to the makespan. */
export interface SpaceFigures {
  id: string;
  size: number;
  mean: number;
  peak: number;
  /** Hours with no place free. */
  full: number;
  levels: Levels;
}

/** How many of a crew were at work, on runs or repairs, from the starting moment to the makespan. */
export interface CrewFigures {
  id: string;
  size: number;
  mean: number;
  peak: number;
  /** Hours at work and on duty, summed over its members. */
  working: number;
  onDuty: number;
  /** The first over the second. A repair that runs past its shift can take this above 1. */
  utilization: number;
  levels: Levels;
  /** The number on duty. */
  duty: Levels;
}

/** A level over time, noted in the order of time. Of several notes in one instant, the last stands. */
class Trace {
  readonly levels: Levels = [];

  note(time: number, level: number): void {
    const { levels } = this;
    if (levels.at(-1)?.[0] === toHours(time)) levels.pop();
    if (levels.at(-1)?.[1] !== level) levels.push([toHours(time), level]);
  }

  /** The integral of `measure` until `end`, in hours. */
  sum(end: number, measure = (level: number): number => level): number {
    return this.levels.reduce(
      (sum, [time, level], index) =>
        sum + measure(level) * ((this.levels[index + 1]?.[0] ?? toHours(end)) - time),
      0,
    );
  }

  meanAndPeak(end: number): { mean: number; peak: number } {
    const span = this.sum(end, () => 1);
    return {
      mean: span > 0 ? this.sum(end) / span : 0,
      peak: this.levels.reduce((most, [, level]) => Math.max(most, level), 0),
    };
  }
}

export function spaceFigures(shop: Shop, { start, completion, makespan }: Ledger): SpaceFigures[] {
  if (shop.spaces.length === 0) return [];
  const changes = shop.spaces.map((): [number, number][] => [[0, 0]]);
  const add = (time: number, list: readonly Places[], sign: number): void => {
    for (const { space, places } of list) changes[space].push([time, sign * places]);
  };
  shop.stepOfRun.forEach((step, run) => {
    add(start[run], shop.steps[step].occupies, 1);
    add(start[run], shop.steps[step].vacates, -1);
  });
  const kept = shop.products.map(heldAtCompletion);
  for (const [job, { product }] of shop.jobs.entries()) add(completion[job], kept[product], -1);

  return shop.spaces.map(({ name, size }, space) => {
    const trace = new Trace();
    let taken = 0;
    for (const [time, places] of changes[space].sort(([a], [b]) => a - b)) {
      taken += places;
      trace.note(time, taken);
    }
    const full = trace.sum(makespan, (level) => Number(level >= size));
    return { id: name, size, ...trace.meanAndPeak(makespan), full, levels: trace.levels };
  });
}

/** Follows the crews through a simulation, as pauses leave no mark in its ledger. */
export class CrewLog {
  private readonly traces: { atWork: Trace; onDuty: Trace }[];

  constructor(private readonly shop: Shop) {
    this.traces = shop.crews.map(() => ({ atWork: new Trace(), onDuty: new Trace() }));
  }

  note(now: number, pool: CrewPool): void {
    this.traces.forEach(({ atWork, onDuty }, crew) => {
      atWork.note(now, pool.atWork[crew]);
      onDuty.note(now, pool.onDuty[crew]);
    });
  }

  figures(end: number): CrewFigures[] {
    return this.shop.crews.map(({ name, size }, crew) => {
      const { atWork, onDuty: duty } = this.traces[crew];
      const [working, onDuty] = [atWork.sum(end), duty.sum(end)];
      const utilization = onDuty > 0 ? working / onDuty : 0;
      return {
        id: name,
        size,
        ...atWork.meanAndPeak(end),
        working,
        onDuty,
        utilization,
        levels: atWork.levels,
        duty: duty.levels,
      };
    });
  }
}
