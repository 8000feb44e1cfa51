import type { JSX } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import { edgesOf, Gantt } from '../../report/charts/gantt.js';
import type { GanttLayout } from '../../report/charts/gantt-layout.js';
import { linear, type Range } from '../../report/charts/scale.js';
import type { ShopView } from '../../report/shop-view.js';
import { Highlight, neighborOf, type Spot, spotAt, spotOf, Tooltip } from './details.js';

interface SurfaceProps {
  title: string;
  shop: ShopView;
  layout: GanttLayout;
  range: Range;
  zoom(factor: number, at?: number): void;
  show(from: number, span: number): void;
}

/** One chart that answers the mouse, a finger and the keyboard. */
export function Surface({ title, shop, layout, range, zoom, show }: SurfaceProps): JSX.Element {
  const surface = useRef<HTMLDivElement>(null);
  const grabbed = useRef<number>(undefined);
  const [picked, pick] = useState<Spot>();
  // The timeline is replaced as the shop runs, and the details follow their run.
  const spot = useMemo(() => picked && spotOf(layout, picked), [layout, picked]);
  const span = range[1] - range[0];
  const width = surface.current?.clientWidth ?? 0;

  const placeOf = (event: MouseEvent): { time: number; y: number; reach: number } => {
    const frame = (event.currentTarget as Element).getBoundingClientRect();
    const timeAt = linear(edgesOf(layout, frame.width), range);
    return {
      time: timeAt(event.clientX - frame.left),
      y: event.clientY - frame.top,
      reach: timeAt(3) - timeAt(0),
    };
  };
  const onPointerMove = (event: PointerEvent): void => {
    const { time, y, reach } = placeOf(event);
    if (event.buttons === 1 && grabbed.current !== undefined) show(range[0] + grabbed.current - time, span);
    else pick(time >= range[0] ? spotAt(layout, time, y, reach) : undefined);
  };
  const onPointerDown = (event: PointerEvent): void => {
    const { time, y, reach } = placeOf(event);
    grabbed.current = time;
    pick(spotAt(layout, time, y, reach));
  };
  const onWheel = (event: WheelEvent): void => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoom(2 ** -Math.max(-0.5, Math.min(0.5, event.deltaY / 100)), placeOf(event).time);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === '+' || event.key === '=') zoom(2, spot?.start);
    else if (event.key === '-') zoom(0.5);
    else if (event.key === 'Escape') pick(undefined);
    else if (event.key.startsWith('Arrow')) {
      const next = neighborOf(layout, spot, event.key);
      pick(next);
      if (next && (next.start > range[1] || next.end < range[0])) show(next.start - span / 2, span);
    } else return;
    event.preventDefault();
  };

  return (
    <div
      ref={surface}
      class="gantt"
      role="application"
      aria-label={`${title}. The arrow keys go from run to run; plus and minus zoom.`}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: it handles its own keys
      tabIndex={0}
      onPointerMove={onPointerMove}
      onPointerDown={onPointerDown}
      onPointerUp={() => {
        grabbed.current = undefined;
      }}
      onPointerLeave={(event) => event.pointerType === 'mouse' && pick(undefined)}
      onBlur={() => pick(undefined)}
      onWheel={onWheel}
      onKeyDown={onKeyDown}
    >
      <Gantt
        shop={shop}
        layout={layout}
        range={range}
        overlay={(x, edges) => spot && <Highlight layout={layout} spot={spot} x={x} edges={edges} />}
      />
      <div aria-live="polite">
        {spot && (
          <Tooltip
            shop={shop}
            layout={layout}
            spot={spot}
            x={linear(range, edgesOf(layout, width))}
            width={width}
          />
        )}
      </div>
    </div>
  );
}
