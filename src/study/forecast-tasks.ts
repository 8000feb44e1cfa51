import type { Task } from './runners/runner.js';

export const forecastTasks: readonly Task<never, unknown>[] = [];
