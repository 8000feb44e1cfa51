import type { Task } from '../runners/runner.js';

export const whatIfTasks: readonly Task<never, unknown>[] = [];
