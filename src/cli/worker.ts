import type { Command } from 'commander';
import { type WorkerOptions, worker } from '../api/worker.js';
import { plural } from '../report/format.js';
import { number } from './flags.js';
import { say } from './terminal.js';

export function define(command: Command): void {
  command
    .description('lend this machine to the studies that are run with --redis')
    .requiredOption('--redis <url>', 'the Redis to take work from, as redis://host:6379')
    .option('--threads <n>', 'worker threads (default: all cores)', number)
    .action(async (flags: WorkerOptions) => {
      const { redis, version, threads, close } = await worker({ ...flags, onNotice: say });
      const stopped = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
      say(`piletwin ${version} worker ready on ${redis} with ${plural(threads, 'thread')}. Ctrl-C stops it.`);
      await stopped;
      await close();
    });
}
