import type { Span } from './history.js';

/** Stretches of time, merged where they overlap, that answer in logarithmic time. */
export class Spans {
  readonly merged: Span[] = [];
  /** By merged span: the length of all those before it. */
  private readonly before: number[] = [];

  constructor(spans: readonly Span[]) {
    for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
      const last = this.merged.at(-1);
      if (last && start <= last.end)
        this.merged[this.merged.length - 1] = { start: last.start, end: Math.max(last.end, end) };
      else if (start < end) this.merged.push({ start, end });
    }
    let total = 0;
    for (const { start, end } of this.merged) {
      this.before.push(total);
      total += end - start;
    }
  }

  lengthWithin({ start, end }: Span): number {
    return this.lengthUpTo(end) - this.lengthUpTo(start);
  }

  /** The last span that begins before `time`. */
  lastBefore(time: number): Span | undefined {
    return this.merged[this.indexBefore(time)];
  }

  private lengthUpTo(time: number): number {
    const index = this.indexBefore(time);
    if (index < 0) return 0;
    const { start, end } = this.merged[index];
    return this.before[index] + Math.min(time, end) - start;
  }

  private indexBefore(time: number): number {
    let [low, high] = [0, this.merged.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.merged[middle].start < time) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }
}
