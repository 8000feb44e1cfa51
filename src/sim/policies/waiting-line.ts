import { NONE } from '../../shop/shop.js';

/** The order of a rule: by rank, then by the time a run became ready, then as in the file. */
export class RunOrder {
  readyAt: Float64Array = new Float64Array(0);
  /** By waiting run: the next one in its chain, or NONE. The lines that share this order share the table. */
  readonly behind: Int32Array;

  constructor(readonly rank: Float64Array) {
    this.behind = new Int32Array(rank.length);
  }

  precedes(a: number, b: number): boolean {
    const { rank, readyAt } = this;
    if (rank[a] !== rank[b]) return rank[a] < rank[b];
    return readyAt[a] !== readyAt[b] ? readyAt[a] < readyAt[b] : a < b;
  }
}

/**
 * Ready runs, best first. Most arrive in order, and each of those is chained behind the one before it. Only the
 * heads of the chains stand in a heap, which therefore stays small.
 */
export class WaitingLine {
  /** NONE if the line is empty. */
  first = NONE;
  /** The run that was added last, while it waits. */
  private latest = NONE;
  /** The heads of all chains but the first's. */
  private readonly heap: number[] = [];
  private heapSize = 0;

  constructor(private readonly order: RunOrder) {}

  clear(): void {
    this.first = this.latest = NONE;
    this.heapSize = 0;
  }

  add(run: number): void {
    const { order, latest } = this;
    this.latest = run;
    order.behind[run] = NONE;
    if (latest !== NONE && order.precedes(latest, run)) order.behind[latest] = run;
    else this.addHead(run);
  }

  /** Takes in a run that may also stand in another line, and so can be in no chain. */
  putBack(run: number): void {
    this.order.behind[run] = NONE;
    this.addHead(run);
  }

  removeFirst(): void {
    const { order, first, heap } = this;
    const next = order.behind[first];
    if (first === this.latest) this.latest = NONE;
    if (this.heapSize === 0 || (next !== NONE && order.precedes(next, heap[0]))) {
      this.first = next;
    } else {
      this.first = heap[0];
      this.replaceTop(next === NONE ? heap[--this.heapSize] : next);
    }
  }

  private addHead(run: number): void {
    const { first } = this;
    if (first === NONE) {
      this.first = run;
    } else if (this.order.precedes(run, first)) {
      this.first = run;
      this.addToHeap(first);
    } else {
      this.addToHeap(run);
    }
  }

  private addToHeap(run: number): void {
    const { heap, order } = this;
    let hole = this.heapSize++;
    for (; hole > 0 && order.precedes(run, heap[(hole - 1) >> 1]); hole = (hole - 1) >> 1) {
      heap[hole] = heap[(hole - 1) >> 1];
    }
    heap[hole] = run;
  }

  private replaceTop(run: number): void {
    const { heap, order, heapSize } = this;
    let hole = 0;
    for (let child = 1; child < heapSize; child = 2 * hole + 1) {
      if (child + 1 < heapSize && order.precedes(heap[child + 1], heap[child])) child++;
      if (!order.precedes(heap[child], run)) break;
      heap[hole] = heap[child];
      hole = child;
    }
    heap[hole] = run;
  }
}
