import { type Clock, localTime, toHours, toMs } from '../../shop/time.js';
import { count } from '../format.js';

export type Range = readonly [from: number, to: number];

/** From a value to a pixel. */
export type Scale = (value: number) => number;

export interface Tick {
  value: number;
  label: string;
}

export const linear =
  ([from, to]: Range, [first, last]: Range): Scale =>
  (value) =>
    first + ((value - from) / (to - from)) * (last - first);

/** The range of the values with a margin on each side. It is never empty. */
export function around(values: readonly number[], margin = 0.06): Range {
  const low = values.reduce((a, b) => Math.min(a, b), Infinity);
  const high = values.reduce((a, b) => Math.max(a, b), -Infinity);
  const room = high - low > 0.02 ? (high - low) * margin : 1;
  return [low - room, high + room];
}

/** At most about `most` round numbers within the range. */
export function numberTicks(range: Range, most: number, unit = ''): Tick[] {
  const least = (range[1] - range[0]) / Math.max(1, most);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  const ticks: Tick[] = [];
  for (let k = Math.ceil(range[0] / step); k * step <= range[1]; k++) {
    const value = Number((k * step).toPrecision(12));
    ticks.push({ value, label: `${Number.isInteger(value) ? count(value) : value}${unit}` });
  }
  return ticks;
}

const CLOCK_STEPS = [1 / 60, 1 / 12, 0.25, 0.5, 1, 2, 3, 6, 12, 24, 48, 96, 168, 336, 672];

/** Round hours since hour 0, or round local times where the scenario has dates. */
export function timeTicks(clock: Clock, range: Range, most: number): Tick[] {
  if (!clock.dated) return numberTicks(range, most, ' h');
  const least = (range[1] - range[0]) / Math.max(1, most);
  const step = CLOCK_STEPS.find((hours) => hours >= least) ?? 672 * Math.ceil(least / 672);
  const first = localTime(clock, toMs(range[0])).startOf(step >= 168 ? 'week' : 'day');
  const ticks: Tick[] = [];
  for (let k = 0; ; k++) {
    // Set on the wall clock, so that ticks stay round across a daylight-saving change.
    const minutes = Math.round(k * step * 60);
    const date = first
      .plus({ days: Math.floor(minutes / 1440) })
      .set({ hour: Math.floor(minutes / 60) % 24, minute: minutes % 60 });
    const value = toHours(date.toMillis() - clock.origin);
    if (value > range[1]) return ticks;
    if (value < range[0] || value === ticks.at(-1)?.value) continue;
    const time = ticks.length === 0 ? 'ccc HH:mm' : 'HH:mm';
    ticks.push({ value, label: date.toFormat(minutes % 1440 === 0 ? 'ccc d LLL' : time) });
  }
}

/** A generous guess at the width of a chart's text, which cannot be measured outside a browser. */
export function textWidth(text: string): number {
  let width = 0;
  for (const letter of text) width += letter > '\u2e7f' ? 12.5 : /[A-Zmw#@]/.test(letter) ? 9.4 : 6.6;
  return width;
}

/** Cuts from the middle, since long names often differ only in their ends. */
export function shortened(text: string, width: number): string {
  const letters = [...text];
  let short = text;
  for (
    let kept = Math.min(letters.length - 1, Math.floor(width / 6));
    kept > 1 && textWidth(short) > width;
    kept--
  )
    short = `${letters.slice(0, Math.ceil(kept / 2)).join('')}…${letters.slice(-Math.floor(kept / 2)).join('')}`;
  return short;
}

/** A coordinate to a tenth of a pixel, which keeps paths short. */
export const px = (value: number): number => Math.round(value * 10) / 10;
