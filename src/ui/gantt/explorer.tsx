import type { ComponentChildren, JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { GanttLegend, wholeRange } from '../../report/charts/gantt.js';
import { type GanttRows, layOut, type Timeline } from '../../report/charts/gantt-layout.js';
import type { Range } from '../../report/charts/scale.js';
import { Card } from '../../report/panels/parts.js';
import type { ShopView } from '../../report/shop-view.js';
import { Choice } from '../controls.js';
import { Surface } from './surface.js';

interface ExplorerProps {
  title: string;
  hint?: string;
  shop: ShopView;
  /** Side by side, on one scale. They are laid out anew only when this is another array. */
  timelines: readonly Timeline[];
  /** What goes above each of them. */
  captions?: readonly ComponentChildren[];
  rowHeight?: number;
}

const SHORTEST_SPAN = 0.05;

/** Gantt charts that zoom and pan together. */
export function GanttExplorer({
  title,
  hint,
  shop,
  timelines,
  captions,
  rowHeight,
}: ExplorerProps): JSX.Element {
  const [by, setBy] = useState<GanttRows>('machine');
  const layouts = useMemo(
    () => timelines.map((timeline) => layOut(shop, timeline, by, rowHeight)),
    [shop, timelines, by, rowHeight],
  );
  const whole = wholeRange(layouts);
  const [zoomed, setZoomed] = useState<Range>();
  const range = zoomed ?? whole;
  const show = (from: number, span: number): void => {
    const start = Math.max(whole[0], Math.min(from, whole[1] - span));
    setZoomed(span >= whole[1] - whole[0] - 1e-9 ? undefined : [start, start + span]);
  };
  const zoom = (factor: number, at = focusOf(timelines[0], range)): void => {
    const span = Math.max(SHORTEST_SPAN, (range[1] - range[0]) / factor);
    show(at - ((at - range[0]) * span) / (range[1] - range[0]), span);
  };
  const tools = (
    <>
      <Choice label="Rows" value={by} options={{ machine: 'By machine', pile: 'By pile' }} onChange={setBy} />
      <button type="button" aria-label="Zoom in" title="Zoom in (Ctrl and the wheel)" onClick={() => zoom(2)}>
        +
      </button>
      <button
        type="button"
        aria-label="Zoom out"
        title="Zoom out"
        disabled={!zoomed}
        onClick={() => zoom(0.5)}
      >
        −
      </button>
      <button type="button" disabled={!zoomed} onClick={() => setZoomed(undefined)}>
        Fit
      </button>
    </>
  );
  return (
    <Card title={title} hint={hint} tools={tools}>
      <div class="side-by-side">
        {layouts.map((layout, index) => (
          <div key={index}>
            {captions?.[index]}
            <Surface title={title} shop={shop} layout={layout} range={range} zoom={zoom} show={show} />
          </div>
        ))}
      </div>
      <div class="spread">
        <GanttLegend shop={shop} layouts={layouts} />
        {zoomed && <p class="hint">Drag the chart to move through time.</p>}
      </div>
    </Card>
  );
}

/** Zooming keeps the present in view if it is, and else the middle. */
const focusOf = ({ now }: Timeline, [from, to]: Range): number =>
  now !== undefined && now >= from && now <= to ? now : (from + to) / 2;
