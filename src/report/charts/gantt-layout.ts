import type { Operation } from '../../shop/format/plan.js';
import type { RunName } from '../../shop/names.js';
import type { Stoppage } from '../../study/simulate.js';
import type { CrewFigures, Levels, SpaceFigures } from '../../study/usage.js';
import { machinesOf, runKey, type ShopView } from '../shop-view.js';
import { px, type Scale, textWidth } from './scale.js';

/** What a Gantt chart shows. A `SimulateResult` is one. */
export interface Timeline {
  operations: readonly Operation[];
  stoppages: readonly Stoppage[];
  criticalPath?: readonly RunName[];
  /** The plan, drawn thin beneath the runs. */
  planned?: readonly Operation[];
  /** Runs that a person has fixed, besides those that `operations` or `planned` mark so. */
  pinned?: readonly RunName[];
  spaces?: readonly SpaceFigures[];
  crews?: readonly CrewFigures[];
  /** What lies after this is a forecast. */
  now?: number;
}

export type GanttRows = 'machine' | 'pile';

export interface Bar {
  operation: Operation;
  /** Which of the chart's colors: one for each step. */
  tone: number;
  critical: boolean;
  pinned: boolean;
}

/** A strip of bars in the order of their starts. */
export interface Lane {
  top: number;
  height: number;
  bars: Bar[];
}

export interface Row {
  name: string;
  top: number;
  height: number;
  lanes: Lane[];
  plan: Lane;
  stoppages: Stoppage[];
}

/** A space or a crew, drawn beneath the rows of runs. */
export interface UsageRow {
  name: string;
  unit: string;
  size: number;
  levels: Levels;
  /** How many there are to use. */
  limit: Levels;
  top: number;
  height: number;
}

/** All of a Gantt chart that does not depend on its width or zoom. */
export interface GanttLayout {
  by: GanttRows;
  rows: Row[];
  usage: UsageRow[];
  /** Where the last row of either kind ends. */
  bottom: number;
  /** The width of the rows' names. */
  left: number;
  height: number;
  /** The first and last hour with anything to show. */
  start: number;
  end: number;
  now?: number;
}

export const TONES = 12;
export const AXIS_HEIGHT = 26;
const PLAN_HEIGHT = 4;
const USAGE_HEIGHT = 38;

export function layOut(shop: ShopView, timeline: Timeline, by: GanttRows, rowHeight = 28): GanttLayout {
  const { operations, planned = [], stoppages, criticalPath = [], now } = timeline;
  const runs = operations.concat(planned);
  const started = byStart(operations);
  const positions = new Map(shop.steps.map((step, position) => [step, position]));
  const positionOf = ({ step }: Operation): number => positions.get(step) ?? 0;
  // A pile's runs overlap where its steps have several, so each step gets a lane of its own.
  const stepLanes = by === 'pile' && shop.numbered;
  const lanesTaken = stepLanes
    ? started.map(positionOf)
    : by === 'pile' && shop.branches
      ? branchLanes(started)
      : [];
  const names = by === 'machine' ? machinesOf(shop) : shop.jobs.map((job) => job.id);
  const laneCount = stepLanes
    ? shop.steps.length
    : lanesTaken.reduce((most, taken) => Math.max(most, taken + 1), 1);
  const planRoom = planned.length > 0 ? PLAN_HEIGHT + 2 : 0;
  const laneHeight = stepLanes ? (names.length > 12 ? 6 : 14) : rowHeight - 6;
  const height = laneCount * laneHeight + planRoom + 6;
  const rows = new Map(
    names.map((name, index): [string, Row] => {
      const top = AXIS_HEIGHT + index * height;
      const lanes = Array.from({ length: laneCount }, (_, k) => lane(top + 3 + k * laneHeight, laneHeight));
      const plan = lane(top + height - 3 - PLAN_HEIGHT, PLAN_HEIGHT);
      return [name, { name, top, height, lanes, plan, stoppages: [] }];
    }),
  );

  const critical = new Set(criticalPath.map(runKey));
  const pinned = new Set([...(timeline.pinned ?? []), ...runs.filter((run) => run.pinned)].map(runKey));
  const rowOf = (operation: Operation): Row | undefined =>
    rows.get(by === 'machine' ? operation.machine : operation.job);
  for (const [index, operation] of started.entries()) {
    const key = runKey(operation);
    const bar = {
      operation,
      tone: positionOf(operation) % TONES,
      critical: critical.has(key),
      pinned: pinned.has(key),
    };
    rowOf(operation)?.lanes[lanesTaken[index] ?? 0].bars.push(bar);
  }
  for (const operation of byStart(planned))
    rowOf(operation)?.plan.bars.push({ operation, tone: 0, critical: false, pinned: false });
  if (by === 'machine')
    for (const stoppage of stoppages) rows.get(stoppage.machine)?.stoppages.push(stoppage);

  const usage = usageRows(timeline, AXIS_HEIGHT + names.length * height);
  const bottom = AXIS_HEIGHT + names.length * height + usage.length * USAGE_HEIGHT;
  const labels = [...names, ...usage.flatMap(({ name, size, unit }) => [name, `${size} ${unit}`])];
  return {
    by,
    rows: [...rows.values()],
    usage,
    bottom,
    left: Math.min(170, 18 + labels.reduce((widest, name) => Math.max(widest, textWidth(name)), 20)),
    height: bottom + (now === undefined ? 2 : 20),
    start: runs.reduce((first, { start }) => Math.min(first, start), now ?? runs[0]?.start ?? 0),
    end: runs.reduce((last, { end }) => Math.max(last, end), now ?? 0),
    now,
  };
}

function usageRows({ spaces = [], crews = [] }: Timeline, top: number): UsageRow[] {
  return [
    ...spaces.map(({ id, size, levels }) => ({
      name: id,
      unit: size === 1 ? 'place' : 'places',
      size,
      levels,
      limit: [[0, size]] as Levels,
    })),
    ...crews.map(({ id, size, levels, duty }) => ({
      name: id,
      unit: size === 1 ? 'person' : 'people',
      size,
      levels,
      limit: duty,
    })),
  ].map((row, index) => ({ ...row, top: top + index * USAGE_HEIGHT, height: USAGE_HEIGHT }));
}

/** For each run, in the order of their starts: the first of its pile's lanes that is free by then. */
function branchLanes(started: readonly Operation[]): number[] {
  const busyUntil = new Map<string, number[]>();
  return started.map(({ job, start, end }) => {
    const ends = busyUntil.get(job) ?? [];
    const free = ends.findIndex((until) => until <= start);
    const taken = free < 0 ? ends.length : free;
    ends[taken] = end;
    busyUntil.set(job, ends);
    return taken;
  });
}

const lane = (top: number, height: number): Lane => ({ top, height, bars: [] });

const byStart = (operations: readonly Operation[]): Operation[] =>
  operations.toSorted((a, b) => a.start - b.start);

/** A bar, or several that share their pixels. */
export interface Block {
  left: number;
  right: number;
  bar: Bar;
  /** It stands for several runs, so it must not bear the name of the first. */
  merged?: true;
}

/** Bars narrower than this get no gap between them, and merge with neighbors of their color. */
const NARROW = 3;

/**
 * The bars that lie between two pixels. A bar in pixels already painted is left out, so that a lane
 * never has more blocks than pixels, however many runs it holds.
 */
export function blocksOf(bars: readonly Bar[], x: Scale, from: number, to: number): Block[] {
  const blocks: Block[] = [];
  let painted = from;
  for (const bar of bars) {
    const [start, end] = [x(bar.operation.start), x(bar.operation.end)];
    if (start >= to || painted >= to) break;
    if (end < painted || (end === painted && start < end)) continue;
    const narrow = end - start < NARROW;
    const left = Math.max(start, painted);
    painted = Math.min(to, Math.max(end, left + 1));
    const last = blocks.at(-1);
    if (narrow && last?.bar.tone === bar.tone && left - last.right < 0.5)
      [last.right, last.merged] = [painted, true];
    else blocks.push({ left, right: narrow || painted - left < 2 ? painted : painted - 1, bar });
  }
  return blocks;
}

/** A rectangle as part of a path. Thousands of them draw far faster in one path than as elements. */
export const box = (left: number, right: number, { top, height }: Pick<Lane, 'top' | 'height'>): string =>
  right > left ? `M${px(left)} ${top}H${px(right)}v${height}H${px(left)}z` : '';
