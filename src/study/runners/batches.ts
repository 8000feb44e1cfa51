import type { Runner } from './runner.js';

/** The replications numbered from `first`. */
export interface Batch {
  readonly first: number;
  readonly count: number;
}

/** How a long study is run and watched. */
export interface ExecutionContext {
  readonly runner: Runner;
  /** Stops the study, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (done: number, total: number) => void;
}

/** Simulated runs in a batch: a few tenths of a second, long beside its overhead and short beside patience. */
const RUNS_PER_BATCH = 10_000_000;
/** Beginning and counting a replication costs about as much as this many runs. */
const LEAST_RUNS_EACH = 25;

/**
 * Splits replications into batches and keeps the runner busy with them. `runsEach` is the work in one
 * replication, in simulated runs. Batches end in any order, so `work` must merge them exactly.
 */
export async function inBatches(
  { first, count }: Batch,
  runsEach: number,
  { runner, signal, onProgress }: ExecutionContext,
  work: (batch: Batch) => Promise<void>,
): Promise<void> {
  const largest = Math.ceil(RUNS_PER_BATCH / Math.max(LEAST_RUNS_EACH, runsEach));
  let [handedOut, done] = [0, 0];
  const running = new Set<Promise<void>>();
  const begin = (): void => {
    // Batches shrink toward the end, so that all workers finish together. A lone worker needs none of that.
    const fairShare = Math.ceil((count - handedOut) / (2 * runner.width - 1));
    const smallest = Math.min(Math.ceil(largest / 8), Math.ceil(count / runner.width));
    const size = Math.min(count - handedOut, largest, Math.max(fairShare, smallest));
    const batch: Promise<void> = work({ first: first + handedOut, count: size }).then(() => {
      done += size;
      onProgress?.(first + done, first + count);
      running.delete(batch);
    });
    handedOut += size;
    running.add(batch);
    // The race below reports the first failure; those that follow it have no one left to hear them.
    batch.catch(() => {});
  };
  while (done < count) {
    signal?.throwIfAborted();
    // Twice the width, so that a worker's next batch is already waiting when it ends one.
    while (handedOut < count && running.size < 2 * runner.width) begin();
    await Promise.race(running);
  }
}
