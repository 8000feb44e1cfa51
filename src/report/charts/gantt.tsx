import type { ComponentChildren, JSX } from 'preact';
import { plural } from '../format.js';
import { moment } from '../moments.js';
import { runLabel, type ShopView } from '../shop-view.js';
import {
  AXIS_HEIGHT,
  type Block,
  blocksOf,
  box,
  type GanttLayout,
  type Lane,
  TONES,
} from './gantt-layout.js';
import { Legend, type LegendItem, Plot } from './plot.js';
import { linear, px, type Range, type Scale, shortened, textWidth, timeTicks } from './scale.js';
import { Usage } from './usage.js';

export interface GanttProps {
  shop: ShopView;
  layout: GanttLayout;
  /** The hours in view; all of them by default. */
  range?: Range;
  /** Gives each bar that is wide enough the browser's own tooltip, which needs no script. */
  titled?: boolean;
  /** Draws on top of the bars. */
  overlay?: (x: Scale, edges: Range) => ComponentChildren;
}

/** The pixels between which a chart of this width draws its bars. */
export const edgesOf = ({ left }: GanttLayout, width: number): Range => [left, width - 8];

/** The hours that take in all of these charts. */
export function wholeRange(layouts: readonly GanttLayout[]): Range {
  const start = Math.min(...layouts.map((layout) => layout.start));
  const end = Math.max(...layouts.map((layout) => layout.end));
  return [start, end + (0.02 * (end - start) || 1)];
}

export function Gantt({
  shop,
  layout,
  range = wholeRange([layout]),
  titled,
  overlay,
}: GanttProps): JSX.Element {
  const runs = layout.rows.flatMap((row) => row.lanes).reduce((sum, lane) => sum + lane.bars.length, 0);
  const label = `Gantt chart of ${plural(runs, 'run')} by ${layout.by}, up to ${moment(shop.clock, layout.end)}`;
  return (
    <Plot label={label} height={layout.height}>
      {(width) => {
        const edges = edgesOf(layout, width);
        const drawing = { shop, layout, edges, x: linear(range, edges) };
        return (
          <>
            <Frame {...drawing} range={range} />
            <Bars {...drawing} titled={titled} />
            {layout.usage.map((row) => (
              <Usage key={row.top} row={row} x={drawing.x} edges={edges} end={layout.end} />
            ))}
            <NowLine {...drawing} />
            {overlay?.(drawing.x, edges)}
          </>
        );
      }}
    </Plot>
  );
}

interface Drawing {
  shop: ShopView;
  layout: GanttLayout;
  edges: Range;
  x: Scale;
}

function Frame({ shop, layout, edges: [left, right], x, range }: Drawing & { range: Range }): JSX.Element {
  const { rows, bottom } = layout;
  return (
    <>
      <path class="stripe" d={rows.map((row, index) => (index % 2 ? '' : box(0, right, row))).join('')} />
      {timeTicks(shop.clock, range, (right - left) / 84).map(({ value, label }) => (
        <g key={value} transform={`translate(${px(x(value))} 0)`}>
          <line class="grid" y1={AXIS_HEIGHT - 5} y2={bottom} />
          <text class={`tick ${x(value) + textWidth(label) / 2 > right + 8 ? 'end' : 'middle'}`} y={14}>
            {label}
          </text>
        </g>
      ))}
      {rows.map(({ name, top, height }) => (
        <text key={name} class="name end" x={left - 8} y={top + height / 2 + 4}>
          {shortened(name, left - 12)}
        </text>
      ))}
    </>
  );
}

function Bars({ shop, layout, edges, x, titled }: Drawing & { titled?: boolean }): JSX.Element {
  const now = layout.now === undefined ? Infinity : x(layout.now);
  const past = new Array<string>(TONES).fill('');
  const ahead = new Array<string>(TONES).fill('');
  const marks = { plan: '', critical: '', pins: '' };
  const wide: (Block & { lane: Lane })[] = [];
  for (const { lanes, plan } of layout.rows) {
    for (const { left, right } of blocksOf(plan.bars, x, ...edges)) marks.plan += box(left, right, plan);
    for (const lane of lanes) {
      for (const block of blocksOf(lane.bars, x, ...edges)) {
        const { left, right, bar } = block;
        past[bar.tone] += box(left, Math.min(right, now), lane);
        ahead[bar.tone] += box(Math.max(left, now), right, lane);
        if (right - left >= 12 && !block.merged) wide.push({ ...block, lane });
      }
      for (const { operation, pinned } of lane.bars) {
        const left = pinned ? x(operation.start) : -1;
        if (left >= edges[0] && left <= edges[1]) marks.pins += `M${px(left)} ${lane.top - 2}h10l-10 10z`;
      }
      const critical = lane.bars.filter((bar) => bar.critical);
      for (const { left, right } of blocksOf(critical, x, ...edges)) {
        // An outline would swallow a narrow bar.
        marks.critical += box(left, right, right - left < 6 ? { top: lane.top, height: 1 } : lane);
      }
    }
  }
  return (
    <>
      <path class="planned" d={marks.plan} />
      {past.map((path, tone) => path && <path key={tone} class={`bars tone-${tone}`} d={path} />)}
      {ahead.map((path, tone) => path && <path key={tone} class={`bars ahead tone-${tone}`} d={path} />)}
      <Stoppages layout={layout} edges={edges} x={x} />
      <path class="critical" d={marks.critical} />
      <path class="pin" d={marks.pins} />
      {wide.map((block) => barLabel(shop, layout, block))}
      {titled && wide.map((block) => barTitle(shop, block))}
    </>
  );
}

function barLabel(shop: ShopView, { by }: GanttLayout, block: Block & { lane: Lane }): JSX.Element | null {
  const { left, right, lane } = block;
  const { operation } = block.bar;
  const choices =
    by === 'machine'
      ? [runLabel(shop, operation), operation.job]
      : [`${operation.step} · ${operation.machine}`, operation.machine];
  const text = choices.find((choice) => textWidth(choice) + 2 <= right - left);
  // In a pile's lane for one step, runs lie on top of each other.
  if (text === undefined || (by === 'pile' && shop.numbered)) return null;
  return (
    <text class="on-bar middle" x={px((left + right) / 2)} y={lane.top + lane.height / 2 + 4}>
      {text}
    </text>
  );
}

function barTitle(shop: ShopView, { left, right, lane, bar }: Block & { lane: Lane }): JSX.Element {
  const { machine, start, end } = bar.operation;
  const span = `${moment(shop.clock, start)} to ${moment(shop.clock, end)}`;
  return (
    <path class="unseen" d={box(left, right, lane)}>
      <title>{`${runLabel(shop, bar.operation)} on ${machine}, ${span}${bar.pinned ? ', pinned' : ''}`}</title>
    </path>
  );
}

/** Drawn over the bars, since a run that is paused by one stays on its machine. */
function Stoppages({ layout, edges: [from, to], x }: Omit<Drawing, 'shop'>): JSX.Element {
  const paths = { down: '', off: '', hatch: '' };
  for (const row of layout.rows) {
    for (const { status, start, end } of row.stoppages) {
      const [left, right] = [Math.max(from, x(start)), Math.min(to, x(end))];
      paths[status] += box(left, right, row);
      for (let at = left; status === 'down' && at + 6 <= right; at += 7)
        paths.hatch += `M${px(at)} ${row.top + row.height}l6 ${-row.height}`;
    }
  }
  return (
    <>
      <path class="off-shift" d={paths.off} />
      <path class="outage" d={paths.down} />
      <path class="hatch" d={paths.hatch} />
    </>
  );
}

function NowLine({ layout: { now, height }, edges: [from, to], x }: Drawing): JSX.Element | null {
  if (now === undefined || x(now) < from || x(now) > to) return null;
  return (
    <g class="now" transform={`translate(${px(x(now))} 0)`}>
      <line y1={AXIS_HEIGHT - 5} y2={height - 16} />
      <text class={x(now) > to - 14 ? 'end' : 'middle'} y={height - 4}>
        now
      </text>
    </g>
  );
}

/** Explains the marks that these charts use, and no others. */
export function GanttLegend({ shop, layouts }: { shop: ShopView; layouts: GanttLayout[] }): JSX.Element {
  const rows = layouts.flatMap((layout) => layout.rows);
  const stops = (status: string): boolean =>
    rows.some((row) => row.stoppages.some((stoppage) => stoppage.status === status));
  const anyBar = (mark: 'critical' | 'pinned'): boolean =>
    rows.some((row) => row.lanes.some((lane) => lane.bars.some((bar) => bar[mark])));
  const hasUsage = layouts.some(({ usage }) => usage.length > 0);
  const marks: [boolean, string, string][] = [
    [layouts.some(({ now, end }) => now !== undefined && now < end), 'ahead', 'forecast'],
    [rows.some((row) => row.plan.bars.length > 0), 'planned', 'plan'],
    [anyBar('critical'), 'critical', 'critical path'],
    [anyBar('pinned'), 'pin', 'pinned'],
    [stops('down'), 'outage', 'down'],
    [stops('off'), 'off-shift', 'off shift'],
    [hasUsage, 'in-use', 'taken, or at work'],
    [hasUsage, 'available', 'free, or on duty and idle'],
  ];
  // Beyond so many steps, each color stands for too many to tell anything.
  const steps = shop.steps.length <= 2 * TONES ? shop.steps : [];
  const items: LegendItem[] = [
    ...steps.map((label, position) => ({ look: `bars tone-${position % TONES}`, label })),
    ...marks.filter(([used]) => used).map(([, look, label]) => ({ look, label })),
  ];
  return <Legend items={items} />;
}
