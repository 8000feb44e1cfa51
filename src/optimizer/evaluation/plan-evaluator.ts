import { findCircle } from '../../shop/plan/circle.js';
import type { Directions, Sequence } from '../../shop/plan/sequence.js';
import { Kernel } from '../../sim/kernel/kernel.js';
import type { Ledger } from '../../sim/kernel/ledger.js';
import { Replay } from '../../sim/policies/replay.js';
import type { Draft } from '../graph/precedence-graph.js';
import type { Timetable } from '../graph/timetable.js';
import type { Candidate, Figures, Problem } from '../problem.js';
import { MovedRuns } from './moved.js';
import { copyOf, excessOver, ObjectiveEvaluator } from './objective-evaluator.js';

const PROMISED_SHARE = 0.9;
/** A robust plan is judged on about this many simulated runs, within these numbers of replications. */
const SAMPLED_RUNS = 50_000;
const FEWEST_SAMPLES = 10;
const MOST_SAMPLES = 400;

const NO_PLAN: Sequence = {
  order: new Int32Array(),
  machine: new Int32Array(),
  notBefore: new Float64Array(),
};

/** The kernel's word on a plan. Nothing enters the front, or reaches a user, without it. */
export class PlanEvaluator {
  /** The replications behind a verdict; 0 where plans are judged nominally. */
  readonly samples: number;
  readonly movedRuns: MovedRuns | undefined;
  private readonly directions: Directions;
  private readonly replay: Replay;
  private readonly nominal: Kernel;
  private readonly sampled: Kernel | undefined;
  private readonly objectiveEvaluator: ObjectiveEvaluator;

  constructor(readonly problem: Problem) {
    const { shop, sampleSeed, standing, pins } = problem;
    this.directions = pins.size > 0 ? { pinned: new Set(pins.keys()) } : {};
    this.replay = new Replay(shop, NO_PLAN);
    this.nominal = new Kernel(problem, this.replay);
    this.sampled =
      sampleSeed === undefined ? undefined : new Kernel(problem, this.replay, { seed: sampleSeed });
    const affordable = Math.max(FEWEST_SAMPLES, Math.ceil(SAMPLED_RUNS / shop.runCount));
    this.samples = this.sampled ? Math.min(MOST_SAMPLES, affordable) : 0;
    this.objectiveEvaluator = new ObjectiveEvaluator(problem);
    this.movedRuns = standing && new MovedRuns(standing, shop.machines.length);
  }

  evaluate(plan: Sequence): Candidate {
    const figures = copyOf(this.figures(plan, 0, this.samples));
    const { ledger } = this.nominal;
    const schedule = { ...ledger.schedule(plan.notBefore), ...this.directions };
    const totalCompletion = excessOver(0, ledger.completion);
    return { ...figures, schedule, totalCompletion, moved: this.movedRuns?.count(schedule) ?? 0 };
  }

  /** The verdict on a draft, or on the plan that it came from if the draft cannot be carried out. */
  judge(timetable: Timetable, draft: Draft): Candidate {
    const plan = timetable.untangle(draft) ? this.planOf(timetable.time(draft), draft) : undefined;
    return this.evaluate(plan ?? timetable.graph.base);
  }

  /** The draft timed last, as a plan; undefined if it sticks on something that the timetable does not know. */
  planOf(timetable: Timetable, draft: Draft): Sequence | undefined {
    const plan = timetable.sequence(draft);
    return timetable.graph.isKnown || !findCircle(this.problem, plan) ? plan : undefined;
  }

  /** The plan's nominal run, until the next is asked for. */
  replayed(plan: Sequence): Ledger {
    this.replay.plan = plan;
    return this.nominal.run();
  }

  /**
   * The plan's figures, until the next are asked for. Under uncertainty they are the makespan's 90th percentile and
   * the means of the rest, over `count` replications from `first`. Limits are always held to nominally.
   */
  figures(plan: Sequence, first: number, count: number): Figures {
    const { objectiveEvaluator, sampled } = this;
    objectiveEvaluator.read(this.replayed(plan));
    if (!sampled) return objectiveEvaluator;
    const { slips, overrun } = copyOf(objectiveEvaluator);
    const columns = objectiveEvaluator.values.map(() => new Float64Array(count));
    for (let sample = 0; sample < count; sample++) {
      const { values } = objectiveEvaluator.read(sampled.run(first + sample));
      for (let i = 0; i < values.length; i++) columns[i][sample] = values[i];
    }
    const values = this.problem.objectives.map((name, i) =>
      name === 'makespan'
        ? columns[i].sort()[Math.ceil(PROMISED_SHARE * count) - 1]
        : Math.round(columns[i].reduce((sum, value) => sum + value) / count),
    );
    return { values, slips, overrun };
  }
}
