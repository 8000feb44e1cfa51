import type { JSX } from 'preact';
import { type Bar, blocksOf, box, type GanttLayout, type Lane } from '../../report/charts/gantt-layout.js';
import type { Range, Scale } from '../../report/charts/scale.js';
import { duration, moment } from '../../report/moments.js';
import { runLabel, type ShopView } from '../../report/shop-view.js';
import type { RunName } from '../../shop/names.js';
import type { Stoppage } from '../../study/simulate.js';

/** A run or a stoppage in a Gantt chart, which the user points at. */
export type Spot = { start: number; end: number } & (
  | { lane: Lane; bar: Bar }
  | { lane: Pick<Lane, 'top' | 'height'>; stoppage: Stoppage }
);

const spotOn = (lane: Lane, bar: Bar): Spot => ({
  start: bar.operation.start,
  end: bar.operation.end,
  lane,
  bar,
});

const lanesOf = ({ rows }: GanttLayout): Lane[] => rows.flatMap((row) => row.lanes);

const sameRun = (a: RunName, b: RunName): boolean => a.run === b.run && a.job === b.job && a.step === b.step;

function nearest(lane: Lane, time: number): { bar?: Bar; distance: number } {
  let best: { bar?: Bar; distance: number } = { distance: Infinity };
  for (const bar of lane.bars) {
    const distance = Math.max(0, bar.operation.start - time, time - bar.operation.end);
    if (distance < best.distance) best = { bar, distance };
  }
  return best;
}

/** What lies under the pointer, or within `reach` hours of it. */
export function spotAt({ rows }: GanttLayout, time: number, y: number, reach: number): Spot | undefined {
  const row = rows.find(({ top, height }) => y >= top && y < top + height);
  if (!row) return undefined;
  const stoppage = row.stoppages.find(({ start, end }) => start <= time && time < end);
  if (stoppage) return { start: stoppage.start, end: stoppage.end, lane: row, stoppage };
  const lane = row.lanes.findLast(({ top }) => top <= y) ?? row.lanes[0];
  const { bar, distance } = nearest(lane, time);
  return bar && distance <= reach ? spotOn(lane, bar) : undefined;
}

/** The same thing in another layout. */
export function spotOf(layout: GanttLayout, spot: Spot): Spot | undefined {
  if ('stoppage' in spot) return spot;
  for (const lane of lanesOf(layout)) {
    const bar = lane.bars.find(({ operation }) => sameRun(operation, spot.bar.operation));
    if (bar) return spotOn(lane, bar);
  }
  return undefined;
}

/** The run that an arrow key leads to. */
export function neighborOf(layout: GanttLayout, spot: Spot | undefined, key: string): Spot | undefined {
  const lanes = lanesOf(layout).filter((lane) => lane.bars.length > 0);
  if (!spot || 'stoppage' in spot) return lanes[0] && spotOn(lanes[0], lanes[0].bars[0]);
  const step = key === 'ArrowRight' || key === 'ArrowDown' ? 1 : -1;
  const sideways = key === 'ArrowLeft' || key === 'ArrowRight';
  const lane = sideways ? spot.lane : lanes[lanes.indexOf(spot.lane) + step];
  const bar = sideways
    ? lane.bars[lane.bars.indexOf(spot.bar) + step]
    : lane && nearest(lane, (spot.start + spot.end) / 2).bar;
  return bar ? spotOn(lane, bar) : spot;
}

interface SpotProps {
  layout: GanttLayout;
  spot: Spot;
  x: Scale;
}

/** Outlines a run, its place in the plan, and more lightly the rest of its pile. */
export function Highlight({ layout, spot, x, edges }: SpotProps & { edges: Range }): JSX.Element | null {
  if ('stoppage' in spot) return null;
  const { operation } = spot.bar;
  const outline = (lanes: Lane[], wanted: (other: RunName) => boolean): string =>
    lanes
      .flatMap((lane) => {
        const bars = lane.bars.filter((bar) => wanted(bar.operation));
        return blocksOf(bars, x, ...edges).map(({ left, right }) => box(left, right, lane));
      })
      .join('');
  const plans = layout.rows.map((row) => row.plan);
  return (
    <>
      {layout.by === 'machine' && (
        <path class="related" d={outline(lanesOf(layout), ({ job }) => job === operation.job)} />
      )}
      <path class="picked" d={outline([spot.lane, ...plans], (other) => sameRun(other, operation))} />
    </>
  );
}

const TOOLTIP_WIDTH = 290;

export function Tooltip({
  shop,
  layout,
  spot,
  x,
  width,
}: SpotProps & { shop: ShopView; width: number }): JSX.Element {
  const [title, ...lines] = describe(shop, layout, spot);
  const left = Math.max(0, Math.min(Math.max(layout.left, x(spot.start)), width - TOOLTIP_WIDTH));
  const { top, height } = spot.lane;
  const side =
    top < layout.height / 2 ? { top: `${top + height + 10}px` } : { bottom: `${layout.height - top + 6}px` };
  return (
    <div
      class="tooltip"
      role="tooltip"
      style={{ left: `${left}px`, maxWidth: `${TOOLTIP_WIDTH}px`, ...side }}
    >
      <strong>{title}</strong>
      {lines.map((line) => (
        <p key={line}>{line}</p>
      ))}
    </div>
  );
}

function describe(shop: ShopView, { rows, now }: GanttLayout, spot: Spot): string[] {
  const span = ({ start, end }: { start: number; end: number }): string =>
    `${moment(shop.clock, start)} to ${moment(shop.clock, end)}`;
  const times = [span(spot), `Takes ${duration(spot.end - spot.start)}`];
  if ('stoppage' in spot)
    return [
      `${spot.stoppage.machine} is ${spot.stoppage.status === 'down' ? 'down' : 'off shift'}`,
      ...times,
    ];
  const { operation, critical, pinned } = spot.bar;
  const lines = [`${runLabel(shop, operation)} on ${operation.machine}`, ...times];
  if (now !== undefined && operation.end > now)
    lines.push(operation.start > now ? 'Forecast: not yet started' : 'Its end is a forecast');
  const planned = rows
    .flatMap((row) => row.plan.bars)
    .find((bar) => sameRun(bar.operation, operation))?.operation;
  if (planned) {
    const late = operation.end - planned.end;
    lines.push(
      `Planned on ${planned.machine}, ${span(planned)}`,
      Math.abs(late) < 0.005
        ? 'Ends as planned'
        : `Ends ${duration(Math.abs(late))} ${late > 0 ? 'late' : 'early'}`,
    );
  }
  const { rank } = planned ?? operation;
  if (pinned) lines.push('Pinned: no search or recovery moves it');
  else if (rank !== undefined)
    lines.push(`Rank ${Number(rank.toFixed(2))}: of the ready runs, the lowest goes first`);
  return critical ? [...lines, 'On the critical path'] : lines;
}
