import { deepStrictEqual } from 'node:assert';
import { spawn } from 'node:child_process';
import { on, once } from 'node:events';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { createInterface } from 'node:readline';
import { Redis } from 'ioredis';
import { simulate, validate } from '../../dist/js/index.js';
import { median, record, report, sized, timed, withSpread } from '../measure.js';
import { CLI } from '../process.js';
import { bundled, reelLevel, withWelderFailures } from '../shops.js';

export const about = 'two Redis workers of one thread against two local threads, and where scaling ends';

const ROUNDS = sized(3, 1);
/** A margin over the 20 s that a job must take. */
const JOB_SECONDS = sized(25, 2);
const GIGABIT_BYTES_A_SECOND = 125e6;

export async function run() {
  const started = [];
  try {
    const cluster = await startCluster(started);
    const small = withWelderFailures(bundled('25-piles'));
    const plan = { version: 1, operations: (await simulate({ scenario: small, nominal: true })).operations };

    const job = await sizedTo(JOB_SECONDS, { scenario: small, plan });
    const [shares, costs] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      const local = await timed(() => validate({ ...job, threads: 2 }));
      const remote = await onCluster(cluster, job);
      deepStrictEqual(remote.result, local.result, 'the workers and the threads disagree');
      shares.push((100 * local.seconds) / remote.seconds);
      costs.push({ ...remote, localSeconds: local.seconds });
    }
    report('25 piles on two local threads, s', withSpread(costs.map(({ localSeconds }) => localSeconds)));
    report('  speed on Redis, %; identical output', withSpread(shares), 'at least 80', median(shares) >= 80);
    record(
      'replications a second on Redis',
      job.replications / median(costs.map(({ seconds }) => seconds)),
      'higher',
    );
    reportLimits(costs.at(-1));

    const tiny = await onCluster(cluster, { ...job, replications: 1 });
    record('a study of one replication on Redis, seconds', tiny.seconds);
    report('a study of one replication on Redis', `${tiny.seconds.toFixed(2)} s`);
    report('reel-level 1,000 piles under fifo', '');
    reportLimits(
      await onCluster(cluster, { scenario: reelLevel(1000), rule: 'fifo', replications: sized(800, 8) }),
    );
  } finally {
    for (const stop of started.reverse()) await stop();
  }
}

async function sizedTo(seconds, study) {
  const replications = sized(1_000_000, 200_000);
  const trial = await timed(() => validate({ ...study, replications, threads: 2 }));
  return { ...study, replications: Math.ceil((replications * seconds) / trial.seconds) };
}

/** The study's process, Redis and the wire each serve all workers, so the first to be full sets the limit. */
function reportLimits({ seconds, tasks, studyCpu, redisCpu, bytes }) {
  const perTask = (total) => `${((1000 * total) / tasks).toFixed(1)} ms`;
  const workerSeconds = 2 * seconds;
  const threadsFed = (cost) => Math.floor(workerSeconds / cost);
  const wire = bytes / GIGABIT_BYTES_A_SECOND;
  report(`  a worker's time for each of ${tasks} tasks`, perTask(workerSeconds));
  report("  the study's own CPU time a task", `${perTask(studyCpu)}: ${threadsFed(studyCpu)} threads`);
  report("  Redis's CPU time a task", `${perTask(redisCpu)}: ${threadsFed(redisCpu)} threads`);
  report(
    `  ${(bytes / tasks / 1000).toFixed(0)} kB a task at 1 Gbit/s`,
    `${perTask(wire)}: ${threadsFed(wire)} threads`,
  );
  report('  estimated end of scaling', `${threadsFed(Math.max(studyCpu, redisCpu, wire))} threads`);
}

async function onCluster({ url, client, workers }, job) {
  const meters = async () => {
    const info = await client.info();
    const read = (name) => Number(new RegExp(`^${name}:(.*)`, 'm').exec(info)[1]);
    const { user, system } = process.cpuUsage();
    return {
      studyCpu: (user + system) / 1e6,
      redisCpu: read('used_cpu_user') + read('used_cpu_sys'),
      // A link carries both ways at once, and Redis sends on all that it receives.
      bytes: read('total_net_output_bytes'),
    };
  };
  const before = await meters();
  const outcome = await timed(() => validate({ ...job, redis: url }));
  const used = Object.entries(await meters()).map(([name, reading]) => [name, reading - before[name]]);
  let tasks = 0;
  for (const nextLine of workers) tasks += Number((await nextLine(/after (\d+) task/))[1]);
  return { ...outcome, ...Object.fromEntries(used), tasks };
}

/** Adds to `started` the way to stop each thing that it starts. */
async function startCluster(started) {
  const start = async (program, args, ready) => {
    const child = spawn(program, args, { cwd: tmpdir(), stdio: ['ignore', 'pipe', 'inherit'] });
    await once(child, 'spawn');
    const closed = once(child, 'close');
    started.push(() => child.kill() && closed);
    const lines = on(createInterface(child.stdout), 'line', { close: ['close'] });
    const nextLine = async (pattern) => {
      for (;;) {
        const { value, done } = await lines.next();
        if (done) throw new Error(`${program} has stopped`);
        const match = pattern.exec(value[0]);
        if (match) return match;
      }
    };
    await nextLine(ready);
    return nextLine;
  };

  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  await start(
    'redis-server',
    ['--port', String(port), '--bind', '127.0.0.1', '--save', ''],
    /Ready to accept/,
  );

  const url = `redis://127.0.0.1:${port}`;
  const startWorker = () =>
    start(process.execPath, [CLI, 'worker', '--redis', url, '--threads', '1'], /ready/);
  const workers = [await startWorker(), await startWorker()];
  const client = new Redis(url);
  started.push(() => client.disconnect());
  return { url, client, workers };
}
