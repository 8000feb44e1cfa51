import { expectedShop } from '../../optimizer/expected-shop.js';
import { withoutFailures } from '../../shop/rules/repair.js';
import type { Outage } from '../../shop/shop.js';
import { type Experiment, policyFor, waitsOf } from '../../sim/experiment.js';
import { Kernel, type KernelOptions } from '../../sim/kernel/kernel.js';
import type { Outcome } from '../../sim/outcome.js';
import { Recovering } from '../../sim/recovery/recovering.js';
import { reroute } from '../../sim/recovery/reroute.js';
import { runAndDescribe } from '../simulate.js';
import type { Conditions } from './conditions.js';
import { replanning } from './replanning.js';
import type { NominalRun, Recovery } from './results.js';

/** One experiment under one recovery policy, to be run with any breakdowns. */
export class Trial {
  private readonly policy: Recovering | undefined;
  private readonly kernel: Kernel;

  constructor(experiment: Experiment, recovery: Recovery, conditions: Conditions) {
    const seed = conditions.nominal ? undefined : conditions.seed;
    this.policy = recoveringPolicy(experiment, recovery, conditions);
    this.kernel = kernelUnder(experiment, this.policy, { seed });
  }

  /** The runs that the last replication put on another machine. */
  get moved(): number {
    return this.policy?.moved ?? 0;
  }

  run(replication: number, breakdowns: readonly Outage[]): Outcome {
    this.kernel.begin(replication);
    for (const breakdown of breakdowns) this.kernel.addBreakdown(breakdown);
    return this.finish();
  }

  /** The control: the policy is alarmed as each breakdown would begin, but no machine goes down. */
  runFalseAlarms(replication: number, breakdowns: readonly Outage[]): Outcome {
    const { kernel } = this;
    kernel.begin(replication);
    for (const { machine, from } of breakdowns.toSorted((a, b) => a.from - b.from)) {
      kernel.runUntil(from - 1);
      this.policy?.brokeDown(machine);
      kernel.wakeAt(Math.max(from, kernel.now));
    }
    return this.finish();
  }

  private finish(): Outcome {
    this.kernel.runUntil(Infinity);
    return this.kernel.ledger;
  }
}

/** A nominal run in which the policy decides as it does under `conditions`. */
export function timelineOf(
  experiment: Experiment,
  recovery: Recovery,
  conditions: Conditions,
  breakdowns: readonly Outage[],
): NominalRun {
  const policy = recoveringPolicy(experiment, recovery, conditions);
  const kernel = kernelUnder(experiment, policy, { breakdowns });
  // The waits are known only once the policy has acted, and it acts the same way twice.
  kernel.run();
  const waits = waitsOf(policy?.dispatchInForce ?? experiment.dispatch);
  const { objectives, operations, stoppages } = runAndDescribe(kernel, waits);
  return { makespan: objectives.makespan, operations, stoppages };
}

function kernelUnder(experiment: Experiment, policy: Recovering | undefined, options: KernelOptions): Kernel {
  // In a nominal run the end of a repair under way is settled, so the policy may as well know it.
  const situation = options.seed === undefined ? withoutFailures(experiment) : experiment;
  return new Kernel(situation, policy ?? policyFor(experiment.shop, experiment.dispatch), options);
}

function recoveringPolicy(
  { shop, dispatch }: Experiment,
  recovery: Recovery,
  conditions: Conditions,
): Recovering | undefined {
  // A rule gives a run its machine only as it starts, so it has nothing to reroute.
  if (recovery === 'wait' || (recovery === 'reroute' && 'rule' in dispatch)) return undefined;
  // A plan made on paper times is a poor one for a floor with slack.
  const believed = conditions.nominal ? shop : expectedShop(shop);
  return new Recovering(
    shop,
    believed,
    dispatch,
    recovery === 'reroute' ? reroute : replanning(shop, conditions),
  );
}
