import type { Sequence } from '../../shop/plan/sequence.js';

/** Counts the runs that a plan takes from their place in the standing one. */
export class MovedRuns {
  /** By run: its position in the standing order. */
  readonly rank: Int32Array;
  /** By machine: the least last rank of a rising chain of each length, as in patience sorting. */
  private readonly chains: number[][];
  private readonly lengths: Int32Array;

  constructor(
    readonly standing: Sequence,
    machineCount: number,
  ) {
    this.rank = new Int32Array(standing.machine.length);
    for (let position = 0; position < standing.order.length; position++)
      this.rank[standing.order[position]] = position;
    this.chains = Array.from({ length: machineCount }, () => []);
    this.lengths = new Int32Array(machineCount);
  }

  /** Those on another machine, and the fewest others that must be lifted to restore each machine's order. */
  count({ order, machine }: Pick<Sequence, 'order' | 'machine'>): number {
    const { rank, chains, lengths, standing } = this;
    let stayed = 0;
    lengths.fill(0);
    for (let position = 0; position < order.length; position++) {
      const run = order[position];
      if (machine[run] !== standing.machine[run]) continue;
      const chain = chains[machine[run]];
      let length = lengths[machine[run]];
      while (length > 0 && chain[length - 1] > rank[run]) length--;
      chain[length] = rank[run];
      if (length < lengths[machine[run]]) continue;
      lengths[machine[run]]++;
      stayed++;
    }
    return order.length - stayed;
  }
}
