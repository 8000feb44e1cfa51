import { type Experiment, simulatorFor } from '../../sim/experiment.js';
import type { Batch } from '../runners/batches.js';
import type { Task } from '../runners/runner.js';
import { Risk, type RiskData } from './risk.js';

interface ValidateBatch extends Batch {
  readonly experiment: Experiment;
  readonly seed: number;
  readonly deadline: number | undefined;
}

export const validateTask: Task<ValidateBatch, RiskData> = {
  name: 'validate',
  run({ experiment, seed, deadline, first, count }) {
    const simulator = simulatorFor(experiment, seed);
    const risk = new Risk(experiment.shop, deadline);
    for (let replication = first; replication < first + count; replication++)
      risk.add(simulator.run(replication));
    return risk.data();
  },
};
