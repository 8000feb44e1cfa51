import { describe, expect, it, onTestFinished } from 'vitest';
import { adaptersOf, brokerOf } from '../../src/twin/feeds/addresses.js';
import { ShdrFeed } from '../../src/twin/feeds/shdr.js';
import { ShdrReader } from '../../src/twin/feeds/shdr-lines.js';
import { until } from '../support/redis.js';
import { event, fakeAdapter, openLive, weldShop } from '../support/twin.js';

const AT = '2024-01-01T01:00:00.1234567Z';
const time = Date.UTC(2024, 0, 1, 1, 0, 0, 123);

describe('an SHDR line', () => {
  it.each([
    [`${AT}|execution|ACTIVE\r`, [{ time, status: 'working' }]],
    [`${AT.slice(0, -1)}@100.0|power|ON|execution|FEED_HOLD|line|412`, [{ time, status: 'idle' }]],
    [`${AT}|message|CHG|Change inserts|execution|READY`, [{ time, status: 'idle' }]],
    [`${AT}|execution|READY|avail|UNAVAILABLE`, [{ time, status: 'unknown' }]],
    ['|execution|Unavailable', [{ status: 'unknown' }]],
    ['execution|ACTIVE', [{ status: 'working' }]],
    [`${AT}|note|"a \\|execution\\|ACTIVE"|program|execution|other:execution|ACTIVE`, []],
    [
      `${AT}|@ASSET@|t1|CuttingTool|--multiline--AB\n|execution|ACTIVE\n--multiline--AB\n* PONG 250`,
      [{ pong: 250 }],
    ],
    ['* shdrVersion: 2', []],
    [
      `${AT}|execution|DANCING`,
      [{ time, status: 'unknown', fault: 'unknown execution "DANCING"', text: `${AT}|execution|DANCING` }],
    ],
    ['noise', [{ fault: 'expected TIME|ITEM|VALUE (found "noise")', text: 'noise' }]],
  ])('%j is read, in whatever pieces it comes', (text, lines) => {
    const reader = new ShdrReader('execution');
    expect([...`${text}\n`].flatMap((character) => reader.read(character))).toEqual(lines);
  });

  it('may not be endless', () => {
    expect(() => new ShdrReader('execution').read('x'.repeat(2 ** 20 + 1))).toThrow('past the limit');
  });
});

async function connected(onConnection?) {
  const adapter = await fakeAdapter(onConnection);
  const live = await openLive(weldShop());
  const [address] = adaptersOf(live.twin.shop, [`m1=127.0.0.1:${adapter.port}/state`]);
  const feed = new ShdrFeed(address, live.twin, live.services);
  onTestFinished(() => feed.close());
  await feed.start();
  const say = async (connection, text) =>
    (await until(() => adapter.connections[connection])).socket.write(`${text}\n`);
  const becomes = (status) => until(() => live.state().machines.m1.status === status);
  return { ...live, ...adapter, say, becomes };
}

describe('an SHDR feed', () => {
  it('goes on past a bad line, never keeps a stale status, and comes back', async () => {
    const { say, becomes, connections, logs, twin, services } = await connected();
    await say(0, `noise\n${AT}|state|ACTIVE`);
    await becomes('working');
    expect([services.counters.messagesRefused, logs[0]]).toEqual([
      1,
      expect.stringContaining('shdr:m1: refused'),
    ]);
    connections[0].socket.destroy();
    await becomes('unknown');
    // An adapter greets a new connection with its values as they stand, under their old times.
    await say(1, `${AT}|state|ACTIVE`);
    await becomes('working');
    expect(twin.events({ limit: 9 }).map(({ status }) => status)).toEqual(['working', 'unknown', 'working']);
  });

  it('pings, and hangs up on an adapter that stops answering', async () => {
    const { becomes, connections, logs } = await connected((socket) => socket.write('* PONG 20\n'));
    await until(() => connections.length > 1 && connections[0].heard.startsWith('* PING\n* PING\n'));
    expect(logs).toContain('shdr:m1: the heartbeat has stopped; trying again');
    await becomes('unknown');
  });

  it('does not end a reported breakdown until the machine works', async () => {
    const { say, becomes, twin, state } = await connected();
    await twin.receive(event(0.5, 'down', { machine: 'm1' }));
    await say(0, `${AT}|state|STOPPED`);
    await until(() => state().time > 1);
    expect(state().machines.m1).toMatchObject({ status: 'down', since: 0.5 });
    await say(0, `${AT}|state|ACTIVE\n${AT}|state|READY`);
    await becomes('idle');
  });
});

describe("a feed's address", () => {
  const shop = { machines: ['m1', 'a=b'] };

  it('is read with its defaults', () => {
    expect(adaptersOf(shop, ['a=b=[::1]:7878'])).toEqual([
      { machine: 'a=b', host: '::1', port: 7878, item: 'execution' },
    ]);
    expect(brokerOf('mqtt://127.0.0.1')).toEqual({ url: 'mqtt://127.0.0.1', topic: 'piletwin/events' });
    expect(brokerOf('mqtts://u:p@127.0.0.1:1/hall/+/#')).toEqual({
      url: 'mqtts://u:p@127.0.0.1:1',
      topic: 'hall/+',
    });
  });

  it('is refused with the reason, and without its password', () => {
    expect(() => adaptersOf(shop, ['m1=localhost'])).toThrow('expected MACHINE=HOST:PORT');
    expect(() => adaptersOf(shop, ['m2=localhost:1'])).toThrow('unknown machine "m2"');
    expect(() => adaptersOf(shop, ['m1=localhost:1', 'm1=localhost:2'])).toThrow('has an adapter already');
    expect(() => brokerOf('ftp://u:secret@127.0.0.1')).toThrow(/^(?!.*secret)mqtt: expected/);
  });
});
