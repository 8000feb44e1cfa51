import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import fc from 'fast-check';
import jsonPatch from 'fast-json-patch';
import { describe, expect, it, onTestFinished } from 'vitest';
import { token } from '../../src/api/token.js';
import { Guard } from '../../src/twin/access/guard.js';
import { TWIN_LIMITS } from '../../src/twin/limits.js';
import { Clients } from '../../src/twin/server/clients.js';
import { Counters } from '../../src/twin/services.js';
import { patchBetween } from '../../src/twin/stream/patch.js';
import { Stream } from '../../src/twin/stream/stream.js';
import { scratchFolder } from '../support/cli.js';
import { until } from '../support/redis.js';
import { follow } from '../support/twin.js';

async function streaming(heartbeatMs?, tokens?) {
  const [stream, counters] = [new Stream({ time: 0 }), new Counters()];
  const clients = new Clients(
    stream,
    new Guard({ host: '127.0.0.1', allowHosts: [], tokens }),
    counters,
    heartbeatMs,
  );
  const server = createServer().on('upgrade', (...args) => clients.upgrade(...args));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    clients.close();
    server.close();
  });
  return { stream, counters, clients, url: `http://127.0.0.1:${server.address().port}` };
}

describe('the stream', () => {
  it('gives patches that an independent library applies, whatever the names', () => {
    const key = fc.constantFrom(
      'a',
      'a/b',
      '~1',
      '',
      '0',
      '-',
      '__proto__',
      'constructor',
      'prototype',
      'toString',
    );
    const dictionary = (value) => fc.array(fc.tuple(key, value), { maxLength: 4 }).map(Object.fromEntries);
    const leaf = fc.oneof(fc.nat(2), fc.constant(null), fc.array(fc.nat(2), { maxLength: 4 }));
    const state = fc.record({ jobs: dictionary(fc.oneof(leaf, dictionary(leaf))) }).map(JSON.stringify);
    const sorted = (value) =>
      value && typeof value === 'object'
        ? Object.keys(value)
            .sort()
            .map((name) => [name, sorted(value[name])])
        : value;
    const property = fc.property(state, state, (before, after) => {
      const patch = patchBetween(JSON.parse(before), JSON.parse(after));
      expect(sorted(jsonPatch.applyPatch(JSON.parse(before), patch, true).newDocument)).toEqual(
        sorted(JSON.parse(after)),
      );
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('slides a list of the most recent along, without sending it again', () => {
    expect(patchBetween({ list: [1, 2, 3] }, { list: [2, 3, 4] })).toEqual([
      { op: 'remove', path: '/list/0' },
      { op: 'add', path: '/list/-', value: 4 },
    ]);
  });

  it('resumes with the patches missed, or a snapshot where there are none to give', async () => {
    const { stream, url } = await streaming();
    const typesAfter = async (earlier) => {
      const client = await follow(url, { state: { time: earlier.seq }, ...earlier });
      await until(() => client.stream === stream.id && client.seq === stream.seq);
      expect(client.state).toEqual(stream.state);
      return client.types;
    };
    for (let time = 1; time <= 3; time++) stream.publish({ time });
    expect(await typesAfter({ stream: stream.id, seq: 1 })).toEqual(['patch', 'patch']);
    expect(await typesAfter({ stream: 'before-a-restart', seq: 1 })).toEqual(['snapshot']);
    expect(await typesAfter({ stream: stream.id, seq: 9 })).toEqual(['snapshot']);
  });

  it('forgets old patches', () => {
    const stream = new Stream({ time: 0 });
    for (let time = 1; time <= TWIN_LIMITS.patches + 1; time++) stream.publish({ time });
    expect([stream.catchUp(stream.id, 1).length, JSON.parse(stream.catchUp(stream.id, 0)).type]).toEqual([
      TWIN_LIMITS.patches,
      'snapshot',
    ]);
  });

  it('cuts off a client that does not read, and serves the others', async () => {
    const { stream, counters, clients, url } = await streaming();
    const [slow, quick] = [await follow(url), await follow(url)];
    slow.socket.pause();
    for (let time = 1; time < 200 && counters.clientsCutOff === 0; time++) {
      stream.publish({ time, bulk: `${time}`.padEnd(500_000) });
      await once(quick.socket, 'message');
    }
    expect([counters.clientsCutOff, clients.count, quick.seq]).toEqual([1, 1, stream.seq]);
  });

  it('drops a client whose token is revoked', async () => {
    const wall = { name: 'wall', role: 'view', tokens: join(scratchFolder(), 'tokens.json') };
    const headers = { Authorization: `Bearer ${(await token(wall)).token}` };
    const { url, clients } = await streaming(200, wall.tokens);
    const { socket } = await follow(url, {}, { headers });
    await once(socket, 'ping');
    await token({ ...wall, revoke: true });
    await until(() => clients.count === 0);
  });

  it('drops a client that does not answer the heartbeat, or that talks too much', async () => {
    const silent = await follow((await streaming(20)).url, {}, { autoPong: false });
    await until(() => silent.socket.readyState === silent.socket.CLOSED);
    const { url, clients } = await streaming();
    (await follow(url)).socket.send('x'.repeat(TWIN_LIMITS.clientMessageBytes + 1));
    await until(() => clients.count === 0);
  });
});
