import type { Violation } from '../../shop/check/check.js';
import type { Plan } from '../../shop/format/plan.js';
import type { RuleName } from '../../sim/policies/dispatch-rules.js';
import type { ValidateResult } from '../validate/validate.js';

export interface RuleRisk {
  rule: RuleName;
  risk: ValidateResult;
}

/** How a plan fares beside the best rule. A difference within the replications' own error counts as none. */
export type Verdict = 'better' | 'as good' | 'worse';

/** A plan and the dispatch rules, in the same replications. */
export interface RuleComparison {
  /** What `validate` gives for the plan with the same seed. No search has seen these replications. */
  risk: ValidateResult;
  /** The best first. */
  rules: RuleRisk[];
  verdict: Verdict;
}

/** The plan to hand to the floor. Times are hours. */
export interface ScheduleResult extends RuleComparison {
  /** It has the times of its own nominal replay, and says how it is to be followed. */
  plan: Plan;
  /** What the plan misses even on paper. */
  violations: Violation[];
  /** How many runs it keeps in place because they are pinned or frozen. The rules are not held to that. */
  heldRuns: number;
  evaluations: number;
  seed: number;
  stopped: 'budget' | 'aborted';
}

export interface ScheduleProgress {
  /** The share of the search's budget that is spent. */
  share: number;
  evaluations: number;
}
