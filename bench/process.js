import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const CLI = fileURLToPath(new URL('../dist/js/cli.js', import.meta.url));

const REPORT_PEAK = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => console.error(process.resourceUsage().maxRSS));`;

// Extra certificates slow every start of Node.js, which would flatter a ratio to it.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** Runs a program to its end, and gives its output and how long it took. */
export function runProgram(program, args, input) {
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    input,
    env,
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  if (status !== 0) throw new Error(`${program} failed: ${error?.message ?? stderr}`);
  return { seconds: (performance.now() - start) / 1000, stdout, stderr };
}

/** Runs Node.js, and also gives the most memory that the process held, in megabytes. */
export function runNodeForMemory(args) {
  const result = runProgram(process.execPath, ['--import', REPORT_PEAK, ...args]);
  return { ...result, megabytes: (Number(result.stderr.trim().split('\n').at(-1)) * 1024) / 1e6 };
}
