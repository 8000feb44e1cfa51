import { withoutFailures } from '../../shop/rules/repair.js';
import type { Shop } from '../../shop/shop.js';
import type { Situation, Snapshot } from '../../shop/snapshot.js';
import { type Dispatch, kernelFor, policyFor } from '../experiment.js';
import type { Floor, Policy } from '../policies/policy.js';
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

/** Answers an alarm with the plan to follow from now on: `standing` itself, to change nothing. */
export type Reaction = (lookahead: Lookahead, standing: Outlook, alarm: Alarm) => Outlook;

/** Follows a plan or a rule, and reacts whenever a machine goes down unforeseen. */
export class Recovering implements Policy {
  private readonly initial: Policy;
  private readonly down: number[] = [];
  private routineAlarms = 0;
  private active: Policy;
  private replay: Replay | undefined;
  /** Each run's machine before the first change of plan in this replication. */
  private original: Int32Array | undefined;

  /** `believed` is the shop with the times that the policy plans on. */
  constructor(
    shop: Shop,
    private readonly believed: Shop,
    private readonly given: Dispatch,
    private readonly react: Reaction,
  ) {
    this.initial = this.active = policyFor(shop, given);
  }

  /** How many runs are on another machine than they would have been. */
  get moved(): number {
    const { original, replay } = this;
    if (!original || !replay) return 0;
    return original.reduce((sum, machine, run) => sum + Number(machine !== replay.current.machine[run]), 0);
  }

  /** The plan last adopted in this replication, or else what was given. */
  get dispatchInForce(): Dispatch {
    return this.original && this.replay ? { plan: this.replay.current } : this.given;
  }

  begin(floor: Floor): void {
    this.down.length = this.routineAlarms = 0;
    this.original = undefined;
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
    if (this.down.length > 0) this.recover(floor);
    this.active.dispatch(floor);
  }

  private recover(floor: Floor): void {
    const from = floor.snapshot();
    const situation = withoutFailures({ shop: this.believed, from });
    const [lookahead, standing] = outlookUnder(situation, this.dispatchInForce);
    const routine = this.down.every((machine) => hasJustFailed(floor.shop, from, machine));
    const plan = this.react(lookahead, standing, {
      machines: this.down,
      routine,
      earlier: this.routineAlarms,
    });
    if (routine) this.routineAlarms++;
    this.down.length = 0;
    if (plan === standing) return;
    this.original ??= standing.machine;
    this.replay ??= new Replay(floor.shop, plan);
    this.replay.adopt(plan, floor);
    this.active = this.replay;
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
