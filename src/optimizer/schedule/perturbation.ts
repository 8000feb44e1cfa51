import type { Shop } from '../../shop/shop.js';
import type { Problem } from '../problem.js';
import type { Random } from '../random.js';
import { isMovable } from './pins.js';

/** Whether a step is moved alike in all jobs of its product, which takes far fewer trials to learn, or in each apart. */
export type Grain = 'product' | 'job';

export const stagesAt = (shop: Shop, grain: Grain): number =>
  grain === 'job' ? shop.stageCount : shop.steps.length;

/**
 * A random change of all ranks at once. It moves whole jobs, moves one step of a job against the others, and
 * stretches a step's runs apart, because those changes still mean something when the floor has drifted from the
 * plan. Changing single runs of a step would only shuffle runs that are alike.
 */
export class Perturbation {
  /** Each has a standard deviation of about 1. */
  readonly byRun: Float64Array;
  readonly byJob: Float64Array;
  private readonly byStage: Float64Array;
  private readonly tiltByStage: Float64Array;
  private readonly free: Int32Array;
  private readonly jobOfRun: Int32Array;
  private readonly stageOfRun: Int32Array;
  /** From -1 for a step's first run to 1 for its last. */
  private readonly placeInStage: Float64Array;

  constructor(
    problem: Problem,
    grain: Grain,
    private readonly random: Random,
  ) {
    const { jobs, steps, jobOfRun, stepOfRun, runCount } = problem.shop;
    const stageCount = stagesAt(problem.shop, grain);
    this.byRun = new Float64Array(runCount);
    this.byJob = new Float64Array(jobs.length);
    this.byStage = new Float64Array(stageCount);
    this.tiltByStage = new Float64Array(steps.some(({ runs }) => runs > 1) ? stageCount : 0);
    this.jobOfRun = jobOfRun;
    this.free = jobOfRun.map((_, run) => run).filter((run) => isMovable(problem, run));
    this.stageOfRun =
      grain === 'product'
        ? stepOfRun
        : jobOfRun.map((job, run) => jobs[job].firstStage + steps[stepOfRun[run]].position);
    this.placeInStage = Float64Array.from(jobOfRun, (job, run) => {
      const { runs, firstRun } = steps[stepOfRun[run]];
      return runs > 1 ? (2 * (run - jobs[job].firstRun - firstRun)) / (runs - 1) - 1 : 0;
    });
  }

  draw(): void {
    const { byRun, byJob, byStage, tiltByStage, free, jobOfRun, stageOfRun, placeInStage } = this;
    this.fill(byJob);
    this.fill(byStage);
    this.fill(tiltByStage);
    for (let i = 0; i < free.length; i++) {
      const run = free[i];
      const tilt = placeInStage[run] === 0 ? 0 : placeInStage[run] * tiltByStage[stageOfRun[run]];
      byRun[run] = byJob[jobOfRun[run]] + byStage[stageOfRun[run]] + tilt;
    }
  }

  private fill(shifts: Float64Array): void {
    for (let i = 0; i < shifts.length; i++) shifts[i] = WIDTH * (this.random.share() - 0.5);
  }
}

/** Of a uniform distribution with a variance of one half. */
const WIDTH = Math.sqrt(6);
