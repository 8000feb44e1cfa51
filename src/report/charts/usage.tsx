import type { JSX } from 'preact';
import type { Levels } from '../../study/usage.js';
import type { UsageRow } from './gantt-layout.js';
import { linear, px, type Range, type Scale, shortened } from './scale.js';

interface UsageProps {
  row: UsageRow;
  x: Scale;
  edges: Range;
  /** The hour at which the levels end. */
  end: number;
}

/** One space's or crew's use over time, against what there is of it. It is a row of a Gantt chart. */
export function Usage({ row, x, edges: [left, right], end }: UsageProps): JSX.Element {
  const { name, unit, size, levels, limit, top, height } = row;
  // A real floor may overfill a space.
  const most = levels.reduce((highest, [, level]) => Math.max(highest, level), size);
  const y = linear([0, Math.max(1, most)], [top + height - 3, top + 5]);
  const within: Range = [left, Math.min(right, x(end))];
  return (
    <g>
      <path class="available" d={areaUnder(limit, x, y, within)} />
      <path class="in-use" d={areaUnder(levels, x, y, within)} />
      <text class="name end" x={left - 8} y={top + height / 2 - 2}>
        {shortened(name, left - 12)}
      </text>
      <text class="tick end" x={left - 8} y={top + height / 2 + 12}>
        {size} {unit}
      </text>
    </g>
  );
}

/** The area under a step function between two pixels. Changes within one pixel are drawn as their highest. */
export function areaUnder(levels: Levels, x: Scale, y: Scale, [from, to]: Range): string {
  const steps: { left: number; level: number }[] = [];
  for (const [index, [time, level]] of levels.entries()) {
    const left = Math.max(from, x(time));
    if (left >= to) break;
    if (index + 1 < levels.length && x(levels[index + 1][0]) <= from) continue;
    const last = steps.at(-1);
    if (!last || left - last.left >= 1) steps.push({ left, level });
    else if (level > last.level) last.level = level;
    // The level that the pixel ends on goes on after it.
    else if (level < last.level && (index + 1 === levels.length || x(levels[index + 1][0]) > last.left + 2))
      steps.push({ left: last.left + 1, level });
  }
  if (steps.length === 0) return '';
  const outline = steps.map(({ left, level }) => `H${px(left)}V${px(y(level))}`).join('');
  return `M${px(steps[0].left)} ${px(y(0))}${outline}H${px(to)}V${px(y(0))}z`;
}
