import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Clock } from '../../shop/time.js';
import { linear, numberTicks, px, type Range, type Scale, type Tick, timeTicks } from './scale.js';

/** The width at which a report draws its charts, where nothing can be measured. */
export const REPORT_WIDTH = 920;

interface PlotProps {
  /** What a screen reader says for the picture. */
  label: string;
  height: number;
  width?: number;
  children: (width: number) => ComponentChildren;
}

/** A drawing that takes its container's width in a browser, so that its text keeps its size. */
export function Plot({ label, height, width: assumed = REPORT_WIDTH, children }: PlotProps): JSX.Element {
  const box = useRef<HTMLDivElement>(null);
  // A browser draws nothing until it has measured, so that a large chart is drawn only once.
  const [width, setWidth] = useState(typeof document === 'undefined' ? assumed : 0);
  useLayoutEffect(() => {
    const element = box.current;
    if (!element) return;
    const measure = (): void => setWidth((before) => element.clientWidth || before);
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    measure();
    return () => observer.disconnect();
  }, []);
  return (
    <div class="plot" ref={box}>
      <svg viewBox={`0 0 ${width || assumed} ${height}`} role="img" aria-label={label}>
        {width > 0 && children(width)}
      </svg>
    </div>
  );
}

interface Axis {
  range: Range;
  title: string;
  /** Round numbers by default. */
  ticks?: Tick[];
  /** Makes it an axis of time, with dates where the scenario has them. */
  clock?: Clock;
}

interface AxesProps extends Omit<PlotProps, 'children'> {
  x: Axis;
  y: Axis;
  /** Room above the frame, for labels. */
  top?: number;
  children: (x: Scale, y: Scale) => ComponentChildren;
}

/** A plot with two numbered axes. */
export function Axes({ x, y, top = 12, children, ...plot }: AxesProps): JSX.Element {
  const [left, bottom] = [62, plot.height - 42];
  return (
    <Plot {...plot}>
      {(width) => {
        const right = width - 16;
        const [toX, toY] = [linear(x.range, [left, right]), linear(y.range, [bottom, top])];
        return (
          <>
            {(y.ticks ?? numberTicks(y.range, (bottom - top) / 30)).map(({ value, label }) => (
              <g key={value} transform={`translate(0 ${px(toY(value))})`}>
                <line class="grid" x1={left} x2={right} />
                <text class="tick end" x={left - 8} y={4}>
                  {label}
                </text>
              </g>
            ))}
            <line class="axis" x1={left} x2={right} y1={bottom} y2={bottom} />
            {(x.ticks ?? ticksAcross(x, right - left)).map(({ value, label }) => (
              <g key={value} transform={`translate(${px(toX(value))} ${bottom})`}>
                <line class="axis" y2={4} />
                <text class="tick middle" y={18}>
                  {label}
                </text>
              </g>
            ))}
            <text class="tick middle" x={(left + right) / 2} y={bottom + 36}>
              {x.title}
            </text>
            <text class="tick middle" transform={`translate(12 ${(top + bottom) / 2}) rotate(-90)`}>
              {y.title}
            </text>
            {children(toX, toY)}
          </>
        );
      }}
    </Plot>
  );
}

const ticksAcross = ({ range, clock }: Axis, pixels: number): Tick[] =>
  clock?.dated ? timeTicks(clock, range, pixels / 84) : numberTicks(range, pixels / 56);

export interface LegendItem {
  /** The classes that give its sample the look of the chart's marks. */
  look: string;
  label: string;
}

export function Legend({ items }: { items: readonly LegendItem[] }): JSX.Element {
  return (
    <ul class="legend">
      {items.map(({ look, label }) => (
        <li key={`${look} ${label}`}>
          <span class={`sample ${look}`} />
          {label}
        </li>
      ))}
    </ul>
  );
}
