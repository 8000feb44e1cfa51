import type { Need, Shop } from '../../shop/shop.js';

/** When each crew's members are free, as runs take them in the plan's order and keep them to the end. */
export class Roster {
  /** Crew after crew, each with its earliest member first. */
  private readonly freeAt: Float64Array;
  private readonly first: number[] = [0];

  constructor({ crews, machines, steps }: Shop) {
    // Members beyond what all machines can use at once make no difference.
    const mostNeeded = steps.reduce(
      (most, { needs }) => Math.max(most, ...needs.map(({ members }) => members)),
      0,
    );
    for (const [crew, { size }] of crews.entries())
      this.first.push(this.first[crew] + Math.min(size, mostNeeded * machines.length));
    this.freeAt = new Float64Array(this.first[crews.length]);
  }

  copy(other: Roster): void {
    this.freeAt.set(other.freeAt);
  }

  /** The first moment from `ready` on at which all that is needed is free. */
  readyFor(needs: readonly Need[], ready: number): number {
    let time = ready;
    for (let i = 0; i < needs.length; i++)
      time = Math.max(time, this.freeAt[this.first[needs[i].crew] + needs[i].members - 1]);
    return time;
  }

  book(needs: readonly Need[], start: number, end: number): void {
    const { freeAt, first } = this;
    for (let i = 0; i < needs.length; i++) {
      const { crew, members } = needs[i];
      let place = first[crew];
      // No later run overtakes this one, so nobody is free for it before this start.
      for (; place + members < first[crew + 1] && freeAt[place + members] < end; place++)
        freeAt[place] = Math.max(start, freeAt[place + members]);
      for (let member = 0; member < members; member++) freeAt[place + member] = end;
    }
  }
}
