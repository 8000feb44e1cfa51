import type { Point } from '../problem.js';
import { normalize } from './scale.js';

/** Whether `a` is at least as good as `b`: it overruns its limits less, or as much and is nowhere worse. */
export function covers(a: Point, b: Point): boolean {
  return a.overrun < b.overrun || isNowhereWorse(a, b);
}

export function isNowhereWorse(a: Point, b: Point): boolean {
  for (let i = 0; i < a.values.length; i++) if (a.values[i] > b.values[i]) return false;
  return a.overrun <= b.overrun;
}

/** The points that no other beats. Of equal ones it keeps the first, unless `prefers` the newcomer. */
export class Archive<Member extends Point> {
  members: Member[] = [];
  /** Neighboring candidates tend to lose to the same member, so that one is asked first. */
  private lastWinner: Member | undefined;

  constructor(private readonly prefers: (newcomer: Member, member: Member) => boolean = () => false) {}

  covers(point: Point): boolean {
    if (this.lastWinner && covers(this.lastWinner, point)) return true;
    const { members } = this;
    for (let i = 0; i < members.length; i++) {
      if (!covers(members[i], point)) continue;
      this.lastWinner = members[i];
      return true;
    }
    return false;
  }

  add(newcomer: Member): void {
    const stands = (member: Member): boolean =>
      covers(member, newcomer) && !(covers(newcomer, member) && this.prefers(newcomer, member));
    if (this.members.some(stands)) return;
    this.members = this.members.filter((member) => !covers(newcomer, member));
    this.members.push(newcomer);
  }

  trim(capacity: number): void {
    this.members = spreadOut(this.members, capacity);
    this.lastWinner = undefined;
  }
}

/** At most `count` of the points: the best in each objective, then always the farthest from those taken. */
export function spreadOut<Member extends Point>(points: Member[], count: number): Member[] {
  if (points.length <= count) return points;
  const scaled = normalize(points.map(({ values }) => values));
  const extremes = scaled[0].map((_, objective) => scaled.findIndex((h) => h[objective] === 0));
  const gaps = points.map(() => Infinity);
  const taken = new Set<number>();
  while (taken.size < count) {
    const next = extremes.pop() ?? gaps.indexOf(Math.max(...gaps));
    taken.add(next);
    scaled.forEach((h, index) => {
      const gap = h.reduce((sum, value, i) => sum + Math.abs(value - scaled[next][i]), 0);
      gaps[index] = index === next ? -1 : Math.min(gaps[index], gap);
    });
  }
  return points.filter((_, index) => taken.has(index));
}
