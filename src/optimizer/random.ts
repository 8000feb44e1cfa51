import seedrandom from 'seedrandom';

/** The search's own choices. They have nothing to do with the shop's draws. */
export class Random {
  private readonly stream: seedrandom.PRNG;

  constructor(seed: string) {
    this.stream = seedrandom.tychei(seed);
  }

  /** From 0 up to, but not including, 1. */
  share(): number {
    return this.stream.quick();
  }

  below(limit: number): number {
    return (this.stream.quick() * limit) | 0;
  }

  pick<Item>(items: ArrayLike<Item>): Item {
    return items[this.below(items.length)];
  }

  /** From 1 to `most`, each doubling as likely as the next: mostly near, now and then far. */
  reach(most: number): number {
    return Math.exp(this.stream.quick() * Math.log(most + 1)) | 0;
  }

  shuffled<Item>(items: readonly Item[]): Item[] {
    return items
      .map((item) => ({ item, key: this.share() }))
      .sort((a, b) => a.key - b.key)
      .map(({ item }) => item);
  }
}
