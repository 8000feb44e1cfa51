import { once } from 'node:events';
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join, resolve } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { InputError, validate, worker } from '../../src/index.js';
import { CLI, piletwin, scratchFolder } from '../support/cli.js';
import { freePort, launch, startRedis, startWorker, until } from '../support/redis.js';
import { smallScenario } from '../support/shops.js';

const study = (replications) =>
  `validate 25-piles --rule fifo --replications ${replications} --json`.split(' ');
/** Two batches, several seconds' worth, and more than any test waits for. */
const [SHORT, LONG, ENDLESS] = [2000, 300_000, 1_000_000_000].map(study);

const begin = (args, url) => launch(process.execPath, [CLI, ...args, '--redis', url]);
const locks = (client) => client.keys('piletwin:*:lock');
const untilBusy = (client, tasks) => until(async () => (await locks(client)).length >= tasks);
const tasksDone = async (worker) => Number((await until(() => /after (\d+) task/.exec(worker.stdout)))[1]);

async function cluster(size) {
  const redis = await startRedis();
  const workers = await Promise.all(Array.from({ length: size }, () => startWorker(redis.url)));
  return { ...redis, workers };
}

const localRuns = new Map();
async function expectLocalResult(running, args) {
  expect([(await running.ended).status, running.stderr]).toEqual([0, '']);
  if (!localRuns.has(args)) localRuns.set(args, await piletwin([...args, '--threads', '2']));
  const untimed = (json) => JSON.parse(json, (key, value) => (key === 'seconds' ? undefined : value));
  expect(untimed(running.stdout)).toEqual(untimed(localRuns.get(args).stdout));
}

async function expectFailure(running, message) {
  expect((await running.ended).status).toBe(1);
  expect(running.stderr).toMatch(/^error: [^\n]*\n$/);
  expect(running.stderr).toMatch(message);
}

describe('two workers give the result of local threads, and leave no keys', () => {
  test.each([
    SHORT.join(' '),
    'whatif working-plant --rule fifo --down m3@20+8 --recovery wait,reroute,replan --replications 8 --json',
    'optimize 25-piles --evaluations 20000 --json',
    'schedule working-plant --evaluations 3000 --replications 30 --json',
  ])('%s', async (line) => {
    const { url, client, workers } = await cluster(2);
    const args = line.split(' ');
    await expectLocalResult(begin(args, url), args);
    expect(await client.keys('*')).toEqual([]);
    const [first, second] = await Promise.all(workers.map(tasksDone));
    expect(first + second).toBeGreaterThan(1);
    expect(await client.keys('*')).toEqual([]);
  });
});

describe('in mid-study', () => {
  test.each(['SIGKILL', 'SIGTERM', 'SIGSTOP'])('a worker lost to %s changes nothing', async (signal) => {
    const { url, client, workers } = await cluster(2);
    const running = begin(LONG, url);
    await untilBusy(client, 2);
    workers[0].kill(signal);
    if (signal === 'SIGSTOP') {
      // It wakes once its task has been given to the other, and must not have it counted again.
      const [events] = await client.keys('piletwin:*:events');
      await until(
        async () => (await client.xrange(events, '-', '+')).flat(2).includes('stalled') || running.stdout,
      );
      workers[0].kill('SIGCONT');
    }
    await expectLocalResult(running, LONG);
    expect(await client.keys('*')).toEqual([]);
    if (signal === 'SIGTERM') expect((await workers[0].ended).status).toBe(0);
  });

  test('a new worker takes over from the only one', async () => {
    const { url, client, workers } = await cluster(1);
    const running = begin(LONG, url);
    await untilBusy(client, 1);
    workers[0].kill('SIGKILL');
    await startWorker(url);
    await expectLocalResult(running, LONG);
  });

  test('workers that join late work alongside the first', async () => {
    const { url, client } = await cluster(1);
    begin(ENDLESS, url);
    await untilBusy(client, 1);
    await Promise.all([startWorker(url), startWorker(url)]);
    await untilBusy(client, 3);
  });

  test('the loss of every worker ends it, with no keys left', async () => {
    const { url, client, workers } = await cluster(1);
    const running = begin(ENDLESS, url);
    await untilBusy(client, 1);
    workers[0].kill('SIGKILL');
    await expectFailure(running, `every worker on ${url} has gone`);
    expect(await client.keys('*')).toEqual([]);
  });

  test('Ctrl-C leaves no keys, even with no worker to tidy up', async () => {
    const { url, client, workers } = await cluster(1);
    const running = begin(ENDLESS, url);
    await untilBusy(client, 1);
    workers[0].kill('SIGKILL');
    running.kill('SIGINT');
    expect([(await running.ended).signal, running.stderr]).toEqual(['SIGINT', '']);
    expect(await client.keys('*')).toEqual([]);
  });

  test('a study that is killed is erased by the next worker', async () => {
    const { url, client, workers } = await cluster(1);
    const running = begin(ENDLESS, url);
    await untilBusy(client, 1);
    for (const victim of [workers[0], running]) victim.kill('SIGKILL');
    await running.ended;
    expect(await client.dbsize()).toBeGreaterThan(0);
    await startWorker(url);
    await until(async () => (await client.dbsize()) === 0);
  });

  test('the loss of Redis ends it, and the worker goes on when Redis is back', async () => {
    const { url, port, server, client } = await cluster(1);
    const running = begin(ENDLESS, url);
    await untilBusy(client, 1);
    server.kill('SIGKILL');
    await expectFailure(running, `lost the connection to Redis at ${url}`);
    await startRedis({ port });
    await expectLocalResult(begin(SHORT, url), SHORT);
  });

  test('a flush of Redis ends it', async () => {
    const { url, client } = await cluster(1);
    const running = begin(ENDLESS, url);
    await untilBusy(client, 1);
    await client.flushall();
    await expectFailure(running, 'keys have been removed');
    expect(await client.keys('*')).toEqual([]);
  });

  test('a Redis that freezes ends it', async () => {
    const { url, server, client } = await cluster(1);
    const running = begin(ENDLESS, url);
    await untilBusy(client, 1);
    server.kill('SIGSTOP');
    await expectFailure(running, 'has stopped answering');
  });
});

describe('at the start', () => {
  test('no Redis is an error for a study and for a worker, and shows no password', async () => {
    const address = `127.0.0.1:${await freePort()}`;
    for (const args of [SHORT, ['worker']]) {
      const running = begin(args, `redis://ann:secret@${address}`);
      await expectFailure(running, `cannot use Redis at redis://${address}: the connection was refused`);
      expect(running.stderr).not.toContain('secret');
    }
  });

  test('so is a server that never answers', async () => {
    const mute = createServer((socket) => socket.resume().on('error', () => {})).listen(0, '127.0.0.1');
    onTestFinished(() => void mute.close());
    await once(mute, 'listening');
    await expectFailure(begin(SHORT, `redis://127.0.0.1:${mute.address().port}`), 'no answer in 5 s');
  });

  test('a password comes from the URL or the environment', async () => {
    const { url, port } = await startRedis({ password: 'p/w' });
    await expectFailure(begin(SHORT, url), 'it asks for a password');
    await expectFailure(
      begin(SHORT, `redis://:wrong@127.0.0.1:${port}`),
      'it refused the user or the password',
    );
    await startWorker(url, { env: { ...process.env, PILETWIN_REDIS_PASSWORD: 'p/w' } });
    await expectLocalResult(begin(SHORT, `redis://:p%2Fw@127.0.0.1:${port}`), SHORT);
  });

  test('access to piletwin:* is enough, and a worker without it does not start', async () => {
    const { port, client } = await startRedis();
    const urlFor = async (user, ...rules) => {
      await client.acl('SETUSER', user, 'on', '>word', '+@all', 'resetchannels', '&piletwin:*', ...rules);
      return `redis://${user}:word@127.0.0.1:${port}`;
    };
    await expectFailure(begin(['worker'], await urlFor('bob')), 'needs access to the keys');
    const url = await urlFor('ann', '~piletwin:*');
    await startWorker(url);
    await expectLocalResult(begin(SHORT, url), SHORT);
  });

  test('a worker on another database is no worker', async () => {
    const { url, client } = await startRedis();
    await startWorker(`${url}/1`);
    await expectFailure(begin(SHORT, url), `no worker is on ${url}; start one with: piletwin worker`);
    expect(await client.keys('*')).toEqual([]);
  });

  test('a worker of another version is named, and given no work', async () => {
    const { url } = await startRedis();
    const copy = scratchFolder();
    cpSync('dist/js', join(copy, 'dist/js'), { recursive: true });
    symlinkSync(resolve('node_modules'), join(copy, 'node_modules'));
    const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
    writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...manifest, version: '99.0.0' }));
    const stranger = await startWorker(url, { cli: join(copy, 'dist/js/cli.js') });
    await expectFailure(begin(SHORT, url), `they run piletwin 99.0.0, and this is ${manifest.version}`);

    await startWorker(url);
    const mixed = await piletwin([...SHORT, '--redis', url]);
    expect([mixed.status, mixed.stderr]).toEqual([
      0,
      expect.stringContaining('left out: they run piletwin 99.0.0'),
    ]);
    expect(stranger.stdout).not.toContain('Joined');
  });
});

describe('the library', () => {
  async function served() {
    const redis = await startRedis();
    const running = await worker({ redis: redis.url, threads: 1 });
    onTestFinished(() => running.close());
    return redis;
  }

  test('runs studies side by side, and keeps no connection for them after', async () => {
    const { url, client } = await served();
    const connections = async () => (await client.client('LIST')).trim().split('\n').length;
    const before = await connections();
    const studies = [1, 2, 3].map((seed) => ({ scenario: 'five-piles', rule: 'fifo', seed, threads: 1 }));
    const results = await Promise.all(studies.map((options) => validate({ ...options, redis: url })));
    expect(results).toEqual(await Promise.all(studies.map(validate)));
    await until(async () => (await connections()) === before);
  });

  test('stops at a signal, with no keys left', async () => {
    const { url, client } = await served();
    const stop = new AbortController();
    const options = { scenario: '25-piles', rule: 'fifo', replications: 1e9, signal: stop.signal };
    const running = validate({ ...options, redis: url, onProgress: () => stop.abort(new Error('enough')) });
    await expect(running).rejects.toThrow('enough');
    expect(await client.keys('*')).toEqual([]);
  });

  test('bad input that only a worker finds is still bad input', async () => {
    const { url } = await served();
    // Each clock leaves room for the weld, but the two together never do.
    const failure = (between) => ({ machines: 'm1', between, repair: 1, clock: 'calendar' });
    const scenario = smallScenario([{ step: 'weld', time: { m1: 4 }, interrupted: 'restart' }], {
      failures: [failure({ uniform: [0, 4.001] }), failure({ uniform: [0, 4.001] })],
    });
    await expect(validate({ scenario, rule: 'fifo', redis: url })).rejects.toThrow(InputError);
  });
});
