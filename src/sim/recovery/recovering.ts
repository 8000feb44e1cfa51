import type { Sequence } from '../../shop/plan/sequence.js';
import { withoutFailures } from '../../shop/rules/repair.js';
import type { Shop } from '../../shop/shop.js';
import type { Situation, Snapshot } from '../../shop/snapshot.js';
import { type Dispatch, kernelFor, policyFor } from '../experiment.js';
import { type Floor, handOver, type Policy } from '../policies/policy.js';
import { Replay } from '../policies/replay.js';
import { Lookahead, type Outlook, outlookOf } from './lookahead.js';

/** Machines that have gone down at this instant. */
export interface Alarm {
  readonly machines: readonly number[];
  /** They are all random failures, of which a replication may have dozens, so the answer must come cheap. */
  readonly routine: boolean;
  /** The routine alarms before it in this replication. */
  readonly earlier: number;
}

/** Answers an alarm with the sequence plan to follow from now on: `standing` itself, to change nothing. */
export type Reaction = (lookahead: Lookahead, standing: Outlook, alarm: Alarm) => Outlook;

/** A priority plan to switch to when a machine goes down at `at`. Its ranks suit the floor in whatever state. */
export interface Contingency {
  readonly at: number;
  readonly plan: Sequence;
}

export interface Answers {
  readonly contingencies: readonly Contingency[];
  /** For every other alarm, with the shop whose times it plans on. A priority plan answers those by itself. */
  readonly onTheSpot?: { readonly react: Reaction; readonly believed: Shop };
}

export const followsPriority = (dispatch: Dispatch): dispatch is { plan: Sequence } =>
  'plan' in dispatch && dispatch.plan.follow === 'priority';

/** Follows a plan or a rule, and changes it when a machine goes down unforeseen. */
export class Recovering implements Policy {
  /** The plan last adopted in this replication, or else what was given. */
  inForce: Dispatch;
  private readonly initial: Policy;
  private readonly prepared: ReadonlyMap<number, { dispatch: Dispatch; policy: Policy }>;
  private readonly onTheSpot: Answers['onTheSpot'];
  private readonly down: number[] = [];
  private routineAlarms = 0;
  private active: Policy;
  private replay: Replay | undefined;

  constructor(
    shop: Shop,
    private readonly given: Dispatch,
    { contingencies, onTheSpot }: Answers,
  ) {
    this.inForce = given;
    this.initial = this.active = policyFor(shop, given);
    this.prepared = new Map(
      contingencies.map(({ at, plan }) => [at, { dispatch: { plan }, policy: policyFor(shop, { plan }) }]),
    );
    this.onTheSpot = onTheSpot;
  }

  begin(floor: Floor): void {
    this.down.length = this.routineAlarms = 0;
    this.inForce = this.given;
    this.active = this.initial;
    this.active.begin(floor);
  }

  runReady(run: number): void {
    this.active.runReady(run);
  }

  machineFreed(machine: number): void {
    this.active.machineFreed(machine);
  }

  brokeDown(machine: number): void {
    this.down.push(machine);
  }

  dispatch(floor: Floor): void {
    if (this.down.length > 0) {
      this.recover(floor);
      this.down.length = 0;
    }
    this.active.dispatch(floor);
  }

  private recover(floor: Floor): void {
    const prepared = this.prepared.get(floor.now);
    if (prepared) {
      [this.inForce, this.active] = [prepared.dispatch, prepared.policy];
      handOver(floor, this.active);
    } else if (this.onTheSpot && !followsPriority(this.inForce)) {
      this.resequence(floor, this.onTheSpot.react, this.onTheSpot.believed);
    }
  }

  private resequence(floor: Floor, react: Reaction, believed: Shop): void {
    const from = floor.snapshot();
    const [lookahead, standing] = outlookUnder(withoutFailures({ shop: believed, from }), this.inForce);
    const routine = this.down.every((machine) => hasJustFailed(floor.shop, from, machine));
    const plan = react(lookahead, standing, { machines: this.down, routine, earlier: this.routineAlarms });
    if (routine) this.routineAlarms++;
    if (plan === standing) return;
    this.replay ??= new Replay(floor.shop, plan);
    this.replay.adopt(plan, floor);
    [this.inForce, this.active] = [{ plan }, this.replay];
  }
}

const hasJustFailed = (shop: Shop, { failures }: Snapshot, machine: number): boolean =>
  failures.some(
    ({ repairing, elapsed }, clock) => repairing && elapsed === 0 && shop.failures[clock].machine === machine,
  );

function outlookUnder(situation: Situation, dispatch: Dispatch): [Lookahead, Outlook] {
  if ('rule' in dispatch) {
    const standing = outlookOf(kernelFor({ ...situation, dispatch }).run());
    return [new Lookahead(situation, standing), standing];
  }
  const lookahead = new Lookahead(situation, dispatch.plan);
  lookahead.play(dispatch.plan);
  return [lookahead, lookahead.outlook()];
}
