import { InputError } from './input/errors.js';
import { unknownName } from './input/suggest.js';
import type { Shop } from './shop.js';

/** One run, as files and results name it. */
export interface RunName {
  job: string;
  step: string;
  /** From 1. */
  run: number;
}

export function nameOfRun(shop: Shop, run: number): RunName {
  const job = shop.jobs[shop.jobOfRun[run]];
  const step = shop.steps[shop.stepOfRun[run]];
  return { job: job.id, step: step.name, run: run - job.firstRun - step.firstRun + 1 };
}

/** `j1 cut`, or `j1 cut run 3` for a step with several runs. */
export function describeRun(shop: Shop, run: number): string {
  const name = nameOfRun(shop, run);
  return `${name.job} ${name.step}${shop.steps[shop.stepOfRun[run]].runs > 1 ? ` run ${name.run}` : ''}`;
}

/** Turns names into indexes at the edge. An unknown one throws an InputError whose path is its field. */
export class Names {
  private readonly machines: Map<string, number>;
  private readonly jobs = new Map<string, number>();

  constructor(private readonly shop: Shop) {
    this.machines = new Map(shop.machines.map((id, index) => [id, index]));
    shop.jobs.forEach((job, index) => {
      this.jobs.set(job.id, index);
      if (!this.jobs.has(job.order) || job.id === job.order) {
        this.jobs.set(job.order, index).set(`${job.order}#1`, index);
      }
    });
  }

  machine(name: string): number {
    return this.machines.get(name) ?? refuse('machine', unknownName('machine', name, this.shop.machines));
  }

  job(name: string): number {
    return (
      this.jobs.get(name) ??
      refuse(
        'job',
        unknownName(
          'job',
          name,
          this.shop.jobs.map((job) => job.id),
        ),
      )
    );
  }

  run({ job: jobName, step: stepName, run }: RunName): number {
    const job = this.shop.jobs[this.job(jobName)];
    const { steps } = this.shop.products[job.product];
    const step =
      steps.find((known) => known.name === stepName) ??
      refuse(
        'step',
        unknownName(
          'step',
          stepName,
          steps.map((known) => known.name),
        ),
      );
    if (run < 1 || run > step.runs)
      refuse('run', `${job.id} ${step.name} has ${step.runs} run(s), so no run ${run}`);
    return job.firstRun + step.firstRun + run - 1;
  }
}

function refuse(field: string, message: string): never {
  throw new InputError({ path: [field], message });
}
