import type { ExecutionContext } from '../../study/runners/batches.js';
import type { Runner } from '../../study/runners/runner.js';
import { threadRunner } from '../../study/runners/thread-runner.js';
import { TWIN_LIMITS } from '../limits.js';
import { Refusal } from '../refusal.js';

/** Lends threads to a few studies at a time. */
export class StudyPool {
  private runner: Runner | undefined;
  private readonly aborts = new Set<AbortController>();

  constructor(private readonly threads: number) {}

  get running(): number {
    return this.aborts.size;
  }

  /** The study is aborted when `signal` is, as when its client leaves, and when the server stops. */
  async run<Result>(
    signal: AbortSignal,
    study: (context: ExecutionContext) => Promise<Result>,
  ): Promise<Result> {
    if (this.running >= TWIN_LIMITS.studies)
      throw new Refusal(
        429,
        `${this.running} studies are running, which is the limit; try again when one ends`,
      );
    signal.throwIfAborted();
    const abort = new AbortController();
    const leave = (): void => abort.abort(new Refusal(503, 'the study was stopped'));
    signal.addEventListener('abort', leave);
    this.aborts.add(abort);
    try {
      this.runner ??= threadRunner(this.threads);
      return await study({ runner: this.runner, signal: abort.signal });
    } catch (error) {
      throw abort.signal.aborted ? abort.signal.reason : error;
    } finally {
      signal.removeEventListener('abort', leave);
      this.aborts.delete(abort);
    }
  }

  async close(): Promise<void> {
    for (const abort of this.aborts) abort.abort(new Refusal(503, 'the twin is stopping'));
    await this.runner?.close();
  }
}
