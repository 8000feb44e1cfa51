import { InputError } from '../../shop/input/errors.js';
import { forecastTasks } from '../forecast/task.js';
import { searchTasks } from '../optimize/task.js';
import { scheduleTasks } from '../schedule/tasks.js';
import { validateTask } from '../validate/task.js';
import { whatIfTasks } from '../whatif/tasks.js';
import type { Reply, Request, Task } from './runner.js';

const TASKS: readonly Task<never, unknown>[] = [
  validateTask,
  ...searchTasks,
  ...scheduleTasks,
  ...whatIfTasks,
  ...forecastTasks,
];

/** The entry of a worker thread. */
export default function answer({ task: name, input }: Request): Reply {
  const task = TASKS.find((known) => known.name === name);
  if (!task) throw new Error(`No task is named ${name}`);
  try {
    return { output: task.run(input as never) };
  } catch (error) {
    if (error instanceof InputError) return { problems: error.problems };
    throw error;
  }
}
