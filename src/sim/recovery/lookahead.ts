import type { Schedule, Sequence } from '../../shop/plan/sequence.js';
import type { Situation } from '../../shop/snapshot.js';
import { Kernel } from '../kernel/kernel.js';
import type { Ledger } from '../kernel/ledger.js';
import type { Outcome } from '../outcome.js';
import { Replay } from '../policies/replay.js';

/** What a policy expects of a plan if nothing more goes wrong. */
export interface Outlook extends Schedule {
  readonly readyAt: Float64Array;
  readonly makespan: number;
  readonly completion: Float64Array;
}

/** Plays plans forward from one moment, in a nominal kernel, which knows only what an observer does. */
export class Lookahead {
  private readonly replay: Replay;
  private readonly kernel: Kernel;

  constructor(
    readonly situation: Situation,
    plan: Sequence,
  ) {
    this.replay = new Replay(situation.shop, plan);
    this.kernel = new Kernel(situation, this.replay);
  }

  /** The result is overwritten by the next call. */
  play(plan: Sequence): Ledger {
    this.replay.plan = plan;
    return this.kernel.run();
  }

  /** A lasting copy of the last `play`. */
  outlook(): Outlook {
    return outlookOf(this.kernel.ledger, this.replay.plan.notBefore);
  }
}

export function outlookOf(ledger: Ledger, notBefore?: Float64Array): Outlook {
  const { order, machine, notBefore: waits, start, end } = ledger.schedule(notBefore);
  const [readyAt, completion] = [ledger.readyAt.slice(), ledger.completion.slice()];
  return { order, machine, notBefore: waits, start, end, readyAt, completion, makespan: ledger.makespan };
}

type Finishes = Pick<Outcome, 'makespan' | 'completion'>;

/** Negative if `a` is the better: it ends sooner, or at the same time with its jobs done sooner in all. */
export function compareFinishes(a: Finishes, b: Finishes): number {
  return a.makespan - b.makespan || compareCompletions(a, b);
}

export function compareCompletions(a: Finishes, b: Finishes): number {
  let difference = 0;
  for (let job = 0; job < a.completion.length; job++) difference += a.completion[job] - b.completion[job];
  return difference;
}
