import { earnedBy } from '../../shop/floor/machines.js';
import { plantOf } from '../../shop/floor/plant.js';
import type { AnnouncedOutage, FloorState, MachineRecord } from '../../shop/floor/state.js';
import { machinesAt } from '../../shop/floor/to-snapshot.js';
import { shiftsOf } from '../../shop/rules/availability.js';
import type { Shop } from '../../shop/shop.js';
import { toHours } from '../../shop/time.js';
import { groupBy } from '../group-by.js';

/** One machine's figures, in the terms of ISO 22400-2. A ratio is null where there is nothing to divide by. */
export interface MachineKpis {
  id: string;
  /** `production` over `plannedBusy`. */
  availability: number | null;
  /** The standard's effectiveness: the scenario's time for the work done, over `production`. */
  performance: number | null;
  /** The share of the pieces made that were not scrapped. */
  quality: number | null;
  oee: number | null;
  /** `plannedBusy` is its time on shift less planned outages, with any overtime. The other four add up to it. */
  hours: { plannedBusy: number; production: number; setup: number; idle: number; down: number };
  /** In pieces: a run counts for its job's lot size. */
  made: number;
  scrapped: number;
}

export interface Downtime {
  machine: string;
  /** Null where none was given. */
  reason: string | null;
  /** A planned outage does not count against availability. */
  planned: boolean;
  /** Within the machine's shifts. */
  hours: number;
}

/** What a floor did between two moments. Times are hours. */
export interface Kpis {
  from: number;
  to: number;
  machines: MachineKpis[];
  /** Jobs completed, less those that scrap opened again. */
  throughput: { jobs: number; perHour: number | null };
  /** Jobs begun and not complete: the average over the span, and the number at its end. */
  workInProgress: { mean: number | null; atEnd: number };
  /** The longest first. */
  downtime: Downtime[];
}

/** A floor, and the scenario that it was folded under. */
export interface FloorAt {
  readonly shop: Shop;
  readonly floor: FloorState;
}

const ratio = (part: number, whole: number): number | null => (whole > 0 ? part / whole : null);

/** A floor keeps running totals, so the figures of any span are the difference between its two ends. */
export function kpisBetween(first: FloorAt, last: FloorAt): Kpis {
  const [from, to] = [first.floor.time, last.floor.time];
  const [before, after] = [first, last].map(machinesByName);
  const plant = plantOf(last.shop, last.floor);
  const isOwn = (machine: MachineRecord, earlier: MachineRecord | undefined): boolean =>
    machine.index < last.shop.machines.length || machine.spent.working > (earlier?.spent.working ?? 0);
  const spans = [...after]
    .filter(([id, machine]) => isOwn(machine, before.get(id)))
    .map(([id, machine]) => ({ id, machine, earlier: before.get(id) }));
  const stops = spans.map(({ id, machine, earlier }) => breakdownsOf(id, machine, earlier));
  const [totals, earlierTotals] = [last.floor.totals, first.floor.totals];
  const jobs = totals.completed - earlierTotals.completed;
  return {
    from: toHours(from),
    to: toHours(to),
    machines: spans.map(({ id, machine, earlier }) => machineKpis(id, machine, earlier)),
    throughput: { jobs, perHour: ratio(jobs, toHours(to - from)) },
    workInProgress: {
      mean: ratio(totals.jobTime - earlierTotals.jobTime, to - from),
      atEnd: totals.inProgress,
    },
    downtime: [...stops.flat(), ...outagesIn(plant, from, to)]
      .filter(({ hours }) => hours > 0)
      .sort((a, b) => b.hours - a.hours),
  };
}

function machinesByName({ shop, floor }: FloorAt): Map<string, MachineRecord> {
  const plant = plantOf(shop, floor);
  return new Map(
    machinesAt(plant, floor, floor.time).map((machine) => [plant.machines[machine.index], machine]),
  );
}

function machineKpis(id: string, machine: MachineRecord, earlier: MachineRecord | undefined): MachineKpis {
  const gain = (total: (record: MachineRecord) => number): number =>
    Math.max(0, total(machine) - (earlier ? total(earlier) : 0));
  const production = gain(({ spent }) => spent.working);
  const setup = gain(({ spent }) => spent.setup);
  const idle = gain(({ spent }) => spent.idle);
  const down = gain(({ downtime }) => downtime.reduce((sum, { time }) => sum + time, 0));
  const plannedBusy = production + setup + idle + down;
  const [made, scrapped] = [gain(({ output }) => output.made), gain(({ output }) => output.scrapped)];
  const availability = ratio(production, plannedBusy);
  const performance = ratio(gain(earnedBy), production);
  const quality = ratio(Math.max(0, made - scrapped), made);
  return {
    id,
    availability,
    performance,
    quality,
    // A run that outlasts the span has not been found faulty in it.
    oee: availability === null ? null : availability * (performance ?? 0) * (quality ?? 1),
    hours: {
      plannedBusy: toHours(plannedBusy),
      production: toHours(production),
      setup: toHours(setup),
      idle: toHours(idle),
      down: toHours(down),
    },
    made,
    scrapped,
  };
}

function breakdownsOf(
  id: string,
  { downtime }: MachineRecord,
  earlier: MachineRecord | undefined,
): Downtime[] {
  return downtime.map(({ reason, time }) => {
    const before = earlier?.downtime.find((entry) => entry.reason === reason)?.time ?? 0;
    return { machine: id, reason, planned: false, hours: toHours(time - before) };
  });
}

/** Where outages overlap, the hours go to the one that began first. */
function outagesIn(plant: Shop, from: number, to: number): Downtime[] {
  const outages: readonly AnnouncedOutage[] = plant.outages.filter(
    (outage) => outage.from < to && outage.to > from,
  );
  return [...groupBy(outages, ({ machine }) => machine)].flatMap(([machine, own]) => {
    const shifts = shiftsOf(plant)[machine];
    const byReason = new Map<string | null, number>();
    let counted = from;
    for (const { reason = null, ...outage } of own) {
      const [start, end] = [Math.max(counted, outage.from), Math.min(to, outage.to)];
      const time = shifts?.workedBetween(start, end) ?? Math.max(0, end - start);
      byReason.set(reason, (byReason.get(reason) ?? 0) + time);
      counted = Math.max(counted, end);
    }
    return Array.from(byReason, ([reason, time]) => ({
      machine: plant.machines[machine],
      reason,
      planned: true,
      hours: toHours(time),
    }));
  });
}
