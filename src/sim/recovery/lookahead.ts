import type { Schedule, Sequence } from '../../shop/plan/sequence.js';
import type { Situation } from '../../shop/snapshot.js';
import { Kernel } from '../kernel/kernel.js';
import type { Ledger } from '../kernel/ledger.js';
import { Replay } from '../policies/replay.js';
import { type Finishes, overdueOf } from '../promises.js';

/** What a policy expects of a plan if nothing more goes wrong. */
export interface Outlook extends Schedule, Finishes {
  readonly readyAt: Float64Array;
}

/** Plays sequence plans forward from one moment, in a nominal kernel, which knows only what an observer does. */
export class Lookahead {
  private readonly replay: Replay;
  private readonly kernel: Kernel;

  /** The pins of `standing` hold for every plan that is played. */
  constructor(
    readonly situation: Situation,
    private readonly standing: Sequence,
  ) {
    this.replay = new Replay(situation.shop, standing);
    this.kernel = new Kernel(situation, this.replay);
  }

  /** The result is overwritten by the next call. */
  play(plan: Sequence): Ledger {
    this.replay.plan = plan;
    return this.kernel.run();
  }

  /** A lasting copy of the last `play`. */
  outlook(): Outlook {
    return outlookOf(this.kernel.ledger, this.replay.plan.notBefore, this.standing.pinned);
  }

  /** Negative if `a` is the better: in its promises, or else in its finish, or else in how soon its jobs are done. */
  compare(a: Finishes, b: Finishes): number {
    return this.comparePromises(a, b) || a.makespan - b.makespan || compareCompletions(a, b);
  }

  /** Negative if `a` starts its pinned runs sooner, or else misses due dates and lead times by less. */
  comparePromises(a: Finishes, b: Finishes): number {
    const { shop } = this.situation;
    let pinsLater = 0;
    for (const run of this.standing.pinned ?? []) pinsLater += a.startOf(run) - b.startOf(run);
    return pinsLater || overdueOf(shop, a) - overdueOf(shop, b);
  }
}

/** A lasting copy of a finished run, as a sequence plan with the waits and the pins that it was run with, if any. */
export function outlookOf(ledger: Ledger, waits?: Float64Array, pinned?: ReadonlySet<number>): Outlook {
  const { order, machine, notBefore, start, end } = ledger.schedule(waits);
  const { makespan } = ledger;
  const [readyAt, completion] = [ledger.readyAt.slice(), ledger.completion.slice()];
  return {
    order,
    machine,
    notBefore,
    start,
    end,
    pinned,
    readyAt,
    completion,
    makespan,
    startOf: (run) => start[run],
  };
}

export function compareCompletions(a: Finishes, b: Finishes): number {
  let difference = 0;
  for (let job = 0; job < a.completion.length; job++) difference += a.completion[job] - b.completion[job];
  return difference;
}
