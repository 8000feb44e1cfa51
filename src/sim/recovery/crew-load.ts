import { countWhile } from '../../shop/rules/count-while.js';

/** How many members of one crew are booked, as a step function of time. */
export class CrewLoad {
  /** `booked[i]` holds from `times[i]` until `times[i + 1]`. The last level is always 0. */
  private readonly times = [-Infinity];
  private readonly booked = [0];

  constructor(private readonly size: number) {}

  book(start: number, end: number, members: number): void {
    const [first, last] = [this.split(start), this.split(end)];
    for (let level = first; level < last; level++) this.booked[level] += members;
  }

  /** `start` if `members` are free from then until `end`; else the end of the first shortage. */
  freeFrom(start: number, end: number, members: number): number {
    const { times, booked } = this;
    const isShort = (level: number): boolean => booked[level] + members > this.size;
    let level = this.levelAt(start);
    while (!isShort(level)) if (++level === times.length || times[level] >= end) return start;
    while (isShort(level)) level++;
    return times[level];
  }

  private split(time: number): number {
    const level = this.levelAt(time);
    if (this.times[level] === time) return level;
    this.times.splice(level + 1, 0, time);
    this.booked.splice(level + 1, 0, this.booked[level]);
    return level + 1;
  }

  private levelAt(time: number): number {
    return countWhile(this.times, (from) => from <= time) - 1;
  }
}
