/** The order of a rule: by rank, then by the time a run became ready, then as in the file. */
export class RunOrder {
  readyAt: Float64Array = new Float64Array(0);

  constructor(readonly rank: Float64Array) {}

  precedes(a: number, b: number): boolean {
    const { rank, readyAt } = this;
    if (rank[a] !== rank[b]) return rank[a] < rank[b];
    return readyAt[a] !== readyAt[b] ? readyAt[a] < readyAt[b] : a < b;
  }
}

/**
 * Ready runs, best first. Those that arrive in order, as nearly all do under `fifo`, join a plain queue;
 * only those that would overtake pay for a heap.
 */
export class WaitingLine {
  size = 0;
  private readonly queue: Int32Array;
  private front = 0;
  private back = 0;
  private heap: Int32Array;
  private heapSize = 0;

  /** `capacity` is the number of runs that can ever join between two calls of `clear`. */
  constructor(
    private readonly order: RunOrder,
    capacity: number,
  ) {
    this.queue = new Int32Array(capacity);
    this.heap = new Int32Array(capacity);
  }

  clear(): void {
    this.size = this.front = this.back = this.heapSize = 0;
  }

  get first(): number {
    return this.heapLeads() ? this.heap[0] : this.queue[this.front];
  }

  add(run: number): void {
    this.size++;
    if (this.front === this.back || this.order.precedes(this.queue[this.back - 1], run))
      this.queue[this.back++] = run;
    else this.addToHeap(run);
  }

  /** Takes in a run that has left a line before. A line that is not its own grows to hold it. */
  putBack(run: number): void {
    if (this.heapSize === this.heap.length) {
      const larger = new Int32Array(2 * this.heapSize + 4);
      larger.set(this.heap);
      this.heap = larger;
    }
    this.size++;
    this.addToHeap(run);
  }

  removeFirst(): void {
    this.size--;
    if (this.heapLeads()) this.removeFromHeap();
    else this.front++;
  }

  private heapLeads(): boolean {
    return (
      this.heapSize > 0 &&
      (this.front === this.back || this.order.precedes(this.heap[0], this.queue[this.front]))
    );
  }

  private addToHeap(run: number): void {
    const { heap, order } = this;
    let hole = this.heapSize++;
    for (; hole > 0 && order.precedes(run, heap[(hole - 1) >> 1]); hole = (hole - 1) >> 1) {
      heap[hole] = heap[(hole - 1) >> 1];
    }
    heap[hole] = run;
  }

  private removeFromHeap(): void {
    const { heap, order } = this;
    const size = --this.heapSize;
    const last = heap[size];
    let hole = 0;
    for (let child = 1; child < size; child = 2 * hole + 1) {
      if (child + 1 < size && order.precedes(heap[child + 1], heap[child])) child++;
      if (!order.precedes(heap[child], last)) break;
      heap[hole] = heap[child];
      hole = child;
    }
    heap[hole] = last;
  }
}
