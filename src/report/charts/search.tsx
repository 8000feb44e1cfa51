import type { JSX } from 'preact';
import type { ObjectiveName } from '../../shop/objectives.js';
import type { FrontPlan, OptimizeResult } from '../../study/optimize/result.js';
import { plural } from '../format.js';
import { duration } from '../moments.js';
import { OBJECTIVE_TITLES } from '../objective-titles.js';
import { Axes, Legend } from './plot.js';
import { around, px } from './scale.js';

interface ParetoProps {
  front: readonly FrontPlan[];
  across: ObjectiveName;
  up: ObjectiveName;
  /** An index in `front`. */
  chosen: number;
  width: number;
  onChoose?: (index: number) => void;
}

/** The front in two of its objectives. The chosen plan is drawn last, larger and ringed. */
export function Pareto({ front, across, up, chosen, width, onChoose }: ParetoProps): JSX.Element {
  const points = front.map(({ scores }, index) => ({ index, x: scores[across] ?? 0, y: scores[up] ?? 0 }));
  const [xTitle, yTitle] = [across, up].map((name) => OBJECTIVE_TITLES[name].toLowerCase());
  return (
    <Axes
      label={`Pareto front of ${plural(front.length, 'plan')}: ${yTitle} against ${xTitle}`}
      width={width}
      height={250}
      x={{
        range: around(
          points.map(({ x }) => x),
          0.08,
        ),
        title: `${xTitle} (h)`,
      }}
      y={{
        range: around(
          points.map(({ y }) => y),
          0.1,
        ),
        title: `${yTitle} (h)`,
      }}
    >
      {(toX, toY) =>
        [...points.filter(({ index }) => index !== chosen), points[chosen]].map(({ index, x, y }) => (
          // biome-ignore lint/a11y/noStaticElementInteractions: the ranking offers the same choice by keyboard
          <g
            key={index}
            class={index === chosen ? 'point chosen' : 'point'}
            transform={`translate(${px(toX(x))} ${px(toY(y))})`}
            onClick={onChoose && (() => onChoose(index))}
          >
            <title>{`Plan ${index + 1}: ${xTitle} ${duration(x)}, ${yTitle} ${duration(y)}`}</title>
            <circle class="ring" r={11} />
            <circle r={5.5} />
          </g>
        ))
      }
    </Axes>
  );
}

const POWERS = ['1', '10', '100', '1 k', '10 k', '100 k', '1 M', '10 M', '100 M', '1 G'];

/** How far each objective's best lay above its final value, as the search went on. */
export function Convergence({
  history,
  optimized,
}: Pick<OptimizeResult, 'history' | 'optimized'>): JSX.Element {
  const lines = optimized.map((name) => {
    const values = history.map(({ best }) => best[name] ?? 0);
    const final = values.at(-1) ?? 0;
    // An objective that ends at zero is measured against where it began.
    return values.map((value) => (100 * (value - final)) / (final || values[0] || 1));
  });
  // Most of the gain comes early, so the axis counts in powers of ten.
  const powers = history.map(({ evaluations }) => Math.log10(Math.max(1, evaluations)));
  const first = powers[0] > 0 ? Math.floor(powers[0]) : Math.max(0, Math.floor(powers[1] ?? 0) - 1);
  const last = Math.max(first + 1, ...powers);
  const spent = powers.map((power) => Math.max(first, power));
  const ticks = POWERS.map((label, value) => ({ value, label })).filter(
    ({ value }) => value >= first && value <= last,
  );
  const highest = Math.max(0.1, ...lines.map((line) => Math.max(...line)));
  return (
    <>
      <Axes
        label="Convergence of the search: each objective's best so far"
        height={224}
        x={{ range: [first, last], title: 'plans tried', ticks }}
        y={{ range: [-0.04 * highest, 1.05 * highest], title: '% above the best found' }}
      >
        {(x, y) =>
          lines.map((line, index) => (
            <path
              key={optimized[index]}
              class={`line line-${index}`}
              d={line
                .map((value, k) =>
                  k ? `H${px(x(spent[k]))}V${px(y(value))}` : `M${px(x(spent[0]))} ${px(y(value))}`,
                )
                .join('')}
            />
          ))
        }
      </Axes>
      <Legend
        items={optimized.map((name, index) => ({
          look: `line line-${index}`,
          label: OBJECTIVE_TITLES[name],
        }))}
      />
    </>
  );
}
