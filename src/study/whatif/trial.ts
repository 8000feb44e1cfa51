import { expectedShop } from '../../optimizer/expected-shop.js';
import { toPlan, withDirections } from '../../shop/plan/sequence.js';
import { withoutFailures } from '../../shop/rules/repair.js';
import type { Outage, Shop } from '../../shop/shop.js';
import { type Experiment, policyFor, waitsOf } from '../../sim/experiment.js';
import { Kernel, type KernelOptions } from '../../sim/kernel/kernel.js';
import type { Outcome } from '../../sim/outcome.js';
import { type Contingency, Recovering } from '../../sim/recovery/recovering.js';
import { reroute } from '../../sim/recovery/reroute.js';
import { runAndDescribe } from '../simulate.js';
import type { Conditions } from './conditions.js';
import { replanning } from './replanning.js';
import type { NominalRun, Recovery } from './results.js';

/** A recovery policy made ready for one experiment, as plain data. */
export interface Playbook {
  /** What is done on the spot, in each replication, about an alarm for which there is no contingency. */
  readonly reaction: Recovery;
  readonly contingencies: readonly Contingency[];
}

export const WAITING: Playbook = { reaction: 'wait', contingencies: [] };

/** One experiment under one recovery policy, to be run with any breakdowns. */
export class Trial {
  private readonly policy: Recovering | undefined;
  private readonly kernel: Kernel;

  /** `luck` seeds the draws; the policy's own searches always go by the conditions' seed. */
  constructor(
    experiment: Experiment,
    playbook: Playbook,
    conditions: Conditions,
    luck: number | string = conditions.seed,
  ) {
    this.policy = recoveringPolicy(experiment, playbook, conditions);
    this.kernel = kernelUnder(experiment, this.policy, { seed: conditions.nominal ? undefined : luck });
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
  playbook: Playbook,
  conditions: Conditions,
  breakdowns: readonly Outage[],
): NominalRun {
  const policy = recoveringPolicy(experiment, playbook, conditions);
  const kernel = kernelUnder(experiment, policy, { breakdowns });
  const { objectives, stoppages } = runAndDescribe(kernel);
  const last = policy?.inForce ?? experiment.dispatch;
  const replayed = kernel.ledger.schedule(waitsOf(last));
  // A rule ties no run to a machine, so the nearest plan is one by priority.
  const { follow = 'sequence', operations } = toPlan(
    experiment.shop,
    'plan' in last ? withDirections(replayed, last.plan) : { ...replayed, follow: 'priority' },
  );
  return { makespan: objectives.makespan, follow, operations, stoppages };
}

/** The shop with the times that a policy plans on. A plan made on paper times is a poor one for a floor with slack. */
export const believedShop = (shop: Shop, { nominal }: Conditions): Shop =>
  nominal ? shop : expectedShop(shop);

function kernelUnder(experiment: Experiment, policy: Recovering | undefined, options: KernelOptions): Kernel {
  // In a nominal run the end of a repair under way is settled, so the policy may as well know it.
  const situation = options.seed === undefined ? withoutFailures(experiment) : experiment;
  return new Kernel(situation, policy ?? policyFor(experiment.shop, experiment.dispatch), options);
}

export function recoveringPolicy(
  { shop, dispatch }: Experiment,
  { reaction, contingencies }: Playbook,
  conditions: Conditions,
): Recovering | undefined {
  if (reaction === 'wait')
    return contingencies.length > 0 ? new Recovering(shop, dispatch, { contingencies }) : undefined;
  const react = reaction === 'reroute' ? reroute : replanning(shop, conditions);
  const onTheSpot = { react, believed: believedShop(shop, conditions) };
  return new Recovering(shop, dispatch, { contingencies, onTheSpot });
}
