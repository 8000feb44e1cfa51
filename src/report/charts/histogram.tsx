import type { JSX } from 'preact';
import type { Clock } from '../../shop/time.js';
import type { HistogramBin } from '../../study/statistics/summary.js';
import { moment } from '../moments.js';
import { box } from './gantt-layout.js';
import { Axes, Legend } from './plot.js';
import { around, px } from './scale.js';

export interface Sample {
  name: string;
  bins: readonly HistogramBin[];
}

export interface Marker {
  name: string;
  value: number;
  look: 'plan' | 'promise' | 'deadline';
}

interface HistogramProps {
  clock: Clock;
  samples: Sample[];
  markers: Marker[];
}

const MARKER_ROW = 16;

/** Where the makespan falls: one sample, or two to compare. The second is drawn in outline. */
export function Histogram({ clock, samples, markers }: HistogramProps): JSX.Element {
  const markerText = ({ name, value }: Marker): string => `${name} ${moment(clock, value)}`;
  const shares = samples.map(({ bins }) => densities(bins, samples[0].bins));
  const edges = samples.flatMap(({ bins }) => bins.flatMap((bin) => [bin.from, bin.to]));
  const range = around([...edges, ...markers.map((marker) => marker.value)]);
  const tallest = Math.max(...shares.flat()) * 1.05;
  const top = 8 + markers.length * MARKER_ROW;
  const label = `Histogram of the makespan. ${markers.map(markerText).join(', ')}`;
  return (
    <>
      <Axes
        label={label}
        height={220 + top}
        top={top}
        x={{ range, clock, title: clock.dated ? 'finish' : 'makespan (h)' }}
        y={{ range: [0, tallest], title: '% of replications' }}
      >
        {(x, y) => (
          <>
            {samples.map(({ name, bins }, index) => {
              const columns = bins.map(({ from, to }, bin) => {
                const height = px(y(0) - y(shares[index][bin]));
                const right = Math.max(x(from) + 1.5, x(to) - 0.5);
                return height > 0 ? box(x(from), right, { top: px(y(0) - height), height }) : '';
              });
              return <path key={name} class={`series-${index}`} d={columns.join('')} />;
            })}
            {markers.map((marker, row) => {
              const onLeft = marker.value > (range[0] + range[1]) / 2;
              return (
                <g
                  key={marker.name}
                  class={`marker ${marker.look}`}
                  transform={`translate(${px(x(marker.value))} 0)`}
                >
                  <line y1={2 + row * MARKER_ROW} y2={y(0)} />
                  <text class={onLeft ? 'end' : ''} x={onLeft ? -6 : 6} y={13 + row * MARKER_ROW}>
                    {markerText(marker)}
                  </text>
                </g>
              );
            })}
          </>
        )}
      </Axes>
      {samples.length > 1 && (
        <Legend items={samples.map(({ name }, index) => ({ look: `series-${index}`, label: name }))} />
      )}
    </>
  );
}

/** Percentages for each bin's width of `reference`, so that samples with other bins compare by area. */
function densities(bins: readonly HistogramBin[], [reference]: readonly HistogramBin[]): number[] {
  const total = bins.reduce((sum, bin) => sum + bin.count, 0);
  return bins.map(({ from, to, count }) => {
    const widths =
      to > from && reference.to > reference.from ? (reference.to - reference.from) / (to - from) : 1;
    return (100 * count * widths) / total;
  });
}
