import type { Task } from './runners/runner.js';

export const searchTasks: readonly Task<never, unknown>[] = [];
