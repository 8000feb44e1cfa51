/** How much of a crew or a space is taken, as a step function of time. */
export class ResourceProfile {
  /** `taken[i]` holds from `times[i]` until `times[i + 1]`, which after the last level is Infinity. */
  private times = new Float64Array(16);
  private taken = new Float64Array(16);
  private levels = 1;
  /** The level found last. Questions mostly come in the order of time. */
  private cursor = 0;

  constructor(private readonly size: number) {
    this.times[0] = -Infinity;
    this.clear();
  }

  clear(): void {
    this.times[1] = Infinity;
    this.levels = 1;
    this.cursor = 0;
  }

  copy(other: ResourceProfile): void {
    while (this.times.length < other.times.length) this.grow();
    for (let level = 0; level <= other.levels; level++) {
      this.times[level] = other.times[level];
      this.taken[level] = other.taken[level];
    }
    this.levels = other.levels;
    this.cursor = 0;
  }

  /** `to` may be Infinity, for what is held until it is released. */
  reserve(from: number, to: number, amount: number): void {
    if (to <= from) return;
    const first = this.split(from);
    const last = to === Infinity ? this.levels : this.split(to);
    for (let level = first; level < last; level++) this.taken[level] += amount;
  }

  release(from: number, amount: number): void {
    this.reserve(from, Infinity, -amount);
  }

  /** The first moment from `time` on at which `amount` is free; Infinity if it never is. */
  nextFree(time: number, amount: number): number {
    const { times, taken, levels } = this;
    let level = this.levelAt(time);
    while (level < levels && taken[level] + amount > this.size) level++;
    return Math.max(time, times[level]);
  }

  /** The first moment from `from` on at which less than `amount` is free, or `to` if that comes first. */
  freeUntil(from: number, to: number, amount: number): number {
    const { times, taken } = this;
    for (let level = this.levelAt(from); times[level] < to; level++) {
      if (taken[level] + amount > this.size) return Math.max(from, times[level]);
    }
    return to;
  }

  /** The first moment from `time` on at which `amount` is free for all of `duration`, which may be Infinity. */
  earliestFit(time: number, duration: number, amount: number): number {
    const { times, taken, levels } = this;
    const most = this.size - amount;
    let start = time;
    for (let level = this.levelAt(time); level < levels; level++) {
      if (taken[level] > most) start = times[level + 1];
      else if (times[level + 1] >= start + duration) break;
    }
    return start;
  }

  private levelAt(time: number): number {
    const { times } = this;
    let level = this.cursor;
    while (times[level] > time) level--;
    while (times[level + 1] <= time) level++;
    this.cursor = level;
    return level;
  }

  /** The level that begins at `time`, which is made if there is none. */
  private split(time: number): number {
    const level = this.levelAt(time);
    if (this.times[level] === time) return level;
    if (this.levels + 2 > this.times.length) this.grow();
    const { times, taken } = this;
    for (let later = ++this.levels; later > level; later--) {
      times[later] = times[later - 1];
      taken[later] = taken[later - 1];
    }
    times[level + 1] = time;
    return level + 1;
  }

  private grow(): void {
    const { times, taken } = this;
    this.times = new Float64Array(2 * times.length);
    this.taken = new Float64Array(2 * times.length);
    this.times.set(times);
    this.taken.set(taken);
  }
}
