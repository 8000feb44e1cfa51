/** A set of small integers to look at again, which allocates nothing. */
export class Worklist {
  readonly items: Int32Array;
  size = 0;
  private readonly listed: Uint8Array;

  constructor(capacity: number) {
    this.items = new Int32Array(capacity);
    this.listed = new Uint8Array(capacity);
  }

  add(item: number): void {
    if (this.listed[item] === 1) return;
    this.listed[item] = 1;
    this.items[this.size++] = item;
  }

  /** Removes and returns the item at `position`, whose place the last one takes. */
  take(position: number): number {
    const item = this.items[position];
    this.items[position] = this.items[--this.size];
    this.listed[item] = 0;
    return item;
  }
}
