import { copyFileSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { connectAsync } from 'mqtt';
import seedrandom from 'seedrandom';
import { describe, expect, it, onTestFinished } from 'vitest';
import { HOUR } from '../../src/shop/time.js';
import { Database } from '../../src/twin/journal/database.js';
import { readJournal } from '../../src/twin/journal/folder.js';
import { recordedEvents } from '../../src/twin/journal/recorded.js';
import { CLI, piletwin, scratchFolder } from '../support/cli.js';
import { freePort, launch, until } from '../support/redis.js';
import { bundledScenario } from '../support/shops.js';
import {
  atSameSeq,
  event,
  fakeAdapter,
  floorOf,
  follow,
  openLive,
  served,
  simulatedEvents,
  spawnTwin,
  started,
  weldShop,
} from '../support/twin.js';

const live = (scenario, data, ...more) => [
  scenario,
  '--live',
  '--rule',
  'fifo',
  '--data',
  data,
  '--port',
  '0',
  ...more,
];
const idsIn = async (data) => (await recordedEvents(data)).events.map(({ id }) => id).sort();
/** Enough to outgrow any page of the journal. */
const chatter = (count) =>
  Array.from({ length: count }, (_, k) => event(k / 100, 'status', { machine: 'm1', status: 'idle' }));

async function floorAfter(scenario, events) {
  const { twin, state } = await openLive(bundledScenario(scenario));
  for (let first = 0; first < events.length; first += 5000)
    await twin.receive(events.slice(first, first + 5000));
  return floorOf(state());
}

describe('a live twin as its own process', () => {
  it('loses no acknowledged event to 20 SIGKILLs under load, and its clients catch up', async () => {
    const data = scratchFolder();
    const random = seedrandom.tychei('kills');
    const scenario = bundledScenario('working-plant');
    const events = simulatedEvents(scenario);
    const { time } = events.at(-1);
    const next = (k) =>
      events[k] ?? { id: `x${k}`, time: time + k / 100, type: k % 2 ? 'up' : 'down', machine: 'm2' };
    const [acknowledged, unanswered, statesSeen] = [[], [], new Map()];
    let [sent, client] = [0, {}];
    const watch = async (twin) => {
      client = await follow(twin.url, client);
      client.onChange = () => {
        const [name, state] = [`${client.stream} ${client.seq}`, JSON.stringify(client.state)];
        expect(statesSeen.get(name) ?? state).toBe(state);
        statesSeen.set(name, state);
      };
    };

    for (let round = 0; round < 20; round++) {
      const twin = await spawnTwin(live('working-plant', data));
      await watch(twin);
      const target = acknowledged.length + 100 + random() * 500;
      const send = async () => {
        for (;;) {
          const batch = Array.from({ length: 1 + Math.floor(random() * 40) }, () => next(sent++));
          const answer = await twin.post('/api/events', batch).catch(() => undefined);
          if (!answer) return unanswered.push(batch);
          expect(answer.body).toEqual({ accepted: batch.length, duplicates: 0 });
          acknowledged.push(...batch);
        }
      };
      const senders = Promise.all([send(), send(), send()]);
      await until(() => acknowledged.length > target);
      await sleep(random() * 20);
      twin.kill('SIGKILL');
      await Promise.all([senders, twin.ended]);
    }

    const twin = await spawnTwin(live('working-plant', data));
    await watch(twin);
    const stored = new Set(await idsIn(data));
    expect(acknowledged.filter(({ id }) => !stored.has(id))).toEqual([]);
    for (const batch of unanswered)
      expect([0, batch.length]).toContain((await twin.post('/api/events', batch)).body.accepted);
    const [applied, state] = await atSameSeq(twin, client);
    expect(applied).toEqual(state);
    expect(floorOf(state)).toEqual(
      await floorAfter(
        'working-plant',
        Array.from({ length: sent }, (_, k) => next(k)),
      ),
    );
  });

  it('is fed by the play command across a restart', async () => {
    const args = [...live('25-piles', scratchFolder()), '--port', String(await freePort())];
    const first = await spawnTwin(args);
    const playing = piletwin(['play', '25-piles', '--to', first.url, '--speed', '40', '--json']);
    await until(async () => (await first.state()).time > 10);
    first.kill('SIGKILL');
    await first.ended;
    const twin = await spawnTwin(args);
    const { makespan } = JSON.parse((await playing).stdout);
    const { time, jobs, anomalies } = await twin.state();
    expect([time, Object.values(jobs).filter(({ done }) => done).length, anomalies]).toEqual([
      makespan,
      25,
      [],
    ]);
  });

  it('loses nothing of a journal of format 1 to kills while it is migrated', async () => {
    const data = scratchFolder();
    const [file, scenario] = [join(data, 'journal.sqlite'), join(scratchFolder(), 'shop.json')];
    writeFileSync(scenario, JSON.stringify(weldShop()));
    copyFileSync('test/twin/fixtures/journal-1.sqlite', file);
    const database = new Database(file);
    // The checkpoint stands for the bulk of a real journal, which the migration drops.
    database.exec(`
      WITH RECURSIVE n (k) AS (SELECT 1 UNION ALL SELECT k + 1 FROM n WHERE k < 30000)
      INSERT INTO events (key, time, received, body)
      SELECT json_array('n' || k), (8 + k) * ${HOUR}, 0, json_object('id', 'n' || k, 'time', 8 + k, 'type', 'up', 'machine', 'm3') FROM n;
      INSERT INTO checkpoints VALUES (1, hex(zeroblob(5000000)))`);
    database.closeAsOneFile();
    const before = await recordedEvents(data);

    const logged = () => statSync(`${file}-wal`, { throwIfNoEntry: false })?.size ?? -1;
    const formats = new Set();
    // As the log appears, and then as it grows through the migration and the vacuum after it.
    for (const growth of [0, 1, 20_000, 1_000_000]) {
      const twin = launch(process.execPath, [CLI, 'serve', ...live(scenario, data)]);
      const giveUp = Date.now() + 60_000;
      while (logged() < growth && twin.stdout === '' && Date.now() < giveUp) await setImmediate();
      twin.kill('SIGKILL');
      await twin.ended;
      new Database(file).closeAsOneFile();
      formats.add(readJournal(file, ({ format }) => format));
      expect(await recordedEvents(data)).toEqual(before);
    }
    const twin = await spawnTwin(live(scenario, data));
    expect(await twin.state()).toMatchObject({ time: 30_008, jobs: { a: { completion: 7 } } });
    expect(formats).toContain(1);
  });

  it('refuses at once a plan that would parse to more than its memory', async () => {
    const twin = await spawnTwin(
      live('five-piles', scratchFolder()),
      'export NODE_OPTIONS=--max-old-space-size=256',
    );
    const lists = ['{}', '[]', '0', '""'].map(
      (item) => `{"version":1,"operations":[${`${item},`.repeat(10_000_000)}${item}]}`,
    );
    const statuses = [];
    for (const body of ['['.repeat(30_000_000), ...lists])
      statuses.push((await twin.put('/api/plan', body)).status);
    // Just within the limit, and wrong in every item.
    statuses.push(
      (await twin.put('/api/plan', { version: 1, operations: new Array(39_000).fill({}) })).status,
    );
    expect(statuses).toEqual([400, 413, 413, 413, 413, 422]);
    expect((await twin.get('/readyz')).status).toBe(200);
  });

  it('stops a study whose client has left', async () => {
    const twin = await spawnTwin(live('25-piles', scratchFolder()));
    const leaving = new AbortController();
    const body = JSON.stringify({ seconds: 200, robust: true });
    fetch(`${twin.url}/api/replan`, { method: 'POST', body, signal: leaving.signal }).catch(() => {});
    await until(async () => (await twin.metric('piletwin_studies')) === 1);
    leaving.abort();
    await until(async () => (await twin.metric('piletwin_studies')) === 0);
    expect(twin.stderr).toBe('');
  });

  it('answers a write that fails with an error, and keeps all that it acknowledged', async () => {
    const data = scratchFolder();
    const full = await spawnTwin(live('five-piles', data), 'ulimit -f 1000');
    const acknowledged = [];
    for (let answer = { status: 200 }; answer.status === 200; ) {
      const batch = chatter(100);
      answer = await full.post('/api/events', batch);
      if (answer.status === 200) acknowledged.push(...batch.map(({ id }) => id));
      else
        expect(answer).toMatchObject({
          status: 503,
          body: { error: expect.stringContaining('nothing was stored') },
        });
    }
    expect(
      (await full.post('/api/events', [...chatter(500), event(99, 'down', { machine: 'm2' })])).status,
    ).toBe(503);
    expect((await full.state()).machines.m2.status).toBe('unknown');
    expect(await full.metric('piletwin_writes_failed_total')).toBe(2);
    expect([(await full.get('/healthz')).status, (await full.get('/readyz')).status]).toEqual([200, 503]);
    full.kill('SIGKILL');
    await full.ended;
    expect(acknowledged.length).toBeGreaterThan(0);
    expect(await idsIn(data)).toEqual(acknowledged.sort());
  });

  it('refuses a second twin, stops cleanly on SIGTERM, and keeps an adopted plan over the one it is started with', async () => {
    const [data, file] = [scratchFolder(), join(scratchFolder(), 'plan.json')];
    await piletwin(['simulate', 'five-piles', '--out', file]);
    const args = ['five-piles', '--live', '--data', data, '--port', '0', '--plan', file];
    const first = await spawnTwin(args);
    const second = await piletwin(['serve', ...args]);
    expect([second.status, second.stderr]).toEqual([2, expect.stringContaining('in use by another twin')]);

    const { plan } = (await first.post('/api/replan', { evaluations: 5000 })).body;
    expect(plan).not.toEqual((await first.get('/api/plan')).body);
    await first.put('/api/plan', plan);
    const { socket } = await follow(first.url);
    const goodbye = new Promise((resolve) => socket.on('close', resolve));
    const study = first.post('/api/replan', { seconds: 200, robust: true }).catch(() => {});
    await until(async () => (await first.metric('piletwin_studies')) === 1);
    first.kill('SIGTERM');
    expect([await first.ended, await goodbye, first.stderr]).toEqual([{ status: 0, signal: null }, 1001, '']);
    await study;
    expect((await (await spawnTwin(args)).get('/api/plan')).body).toEqual(plan);
  });
});

/** A real Mosquitto, which keeps its sessions on disk across `restart`. */
async function startBroker() {
  const [folder, port] = [scratchFolder(), await freePort()];
  const lines = [
    `listener ${port} 127.0.0.1`,
    'allow_anonymous true',
    'persistence true',
    'log_type all',
    `persistence_location ${folder}/`,
    `user ${userInfo().username}`,
  ];
  writeFileSync(join(folder, 'mosquitto.conf'), `${lines.join('\n')}\n`);
  const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };
  let broker: ReturnType<typeof launch>;
  const start = () => {
    broker = launch('mosquitto', ['-c', join(folder, 'mosquitto.conf')], { env });
    return until(() => broker.stderr.includes('running'));
  };
  await start();
  const url = `mqtt://127.0.0.1:${port}`;
  const publisher = await connectAsync(url, { reconnectPeriod: 50 });
  publisher.on('error', () => {});
  onTestFinished(() => publisher.endAsync(true));
  return {
    url,
    start,
    log: () => broker.stderr,
    stop: () => broker.kill('SIGTERM') && broker.ended,
    publish: (message) =>
      publisher.publishAsync(
        'piletwin/events/hall',
        typeof message === 'string' ? message : JSON.stringify(message),
        { qos: 1 },
      ),
  };
}

describe('the MQTT feed', () => {
  it('loses nothing while the twin or the broker restarts, and goes on past a bad message', async () => {
    const [broker, data] = [await startBroker(), scratchFolder()];
    const events = simulatedEvents(bundledScenario('25-piles')).slice(0, 200);
    const publish = (from, to) => Promise.all(events.slice(from, to).map(broker.publish));
    const args = live('25-piles', data, '--mqtt', broker.url);
    const statuses = async (twin) =>
      new Set(Object.values((await twin.state()).machines).map(({ status }) => status));

    const first = await spawnTwin(args);
    await publish(0, 50);
    first.kill('SIGKILL');
    await publish(50, 100);
    await broker.stop();
    await broker.start();
    const twin = await spawnTwin(args);
    await until(async () => (await statuses(twin)).has('working'));

    await publish(100, 150);
    await broker.stop();
    await until(async () => [...(await statuses(twin))].join() === 'unknown');
    expect(await twin.metric('piletwin_feed_connected{feed="mqtt"}')).toBe(0);
    expect(await twin.metric('piletwin_alerts{kind="silent"}')).toBe(1);
    await broker.start();
    await broker.publish('{ not JSON');
    await broker.publish(started(1, 'm99', 'cut'));
    await publish(150, 200);

    await until(async () => (await idsIn(data)).length === events.length);
    await until(async () => (await twin.state()).time === events.at(-1).time);
    expect(floorOf(await twin.state())).toEqual(await floorAfter('25-piles', events));
    expect(await twin.metric('piletwin_events_refused_total')).toBe(2);
    expect(await twin.metric('piletwin_alerts{kind="silent"}')).toBe(0);
    expect(twin.stderr).toContain('unknown machine "m99"');
  });

  it('keeps what a device sends under ids that it has used before, to be mended and sent again', async () => {
    const [broker, data] = [await startBroker(), scratchFolder()];
    const args = live('five-piles', data, '--mqtt', broker.url);
    const first = await spawnTwin(args);
    const again = { id: 1, time: 2, type: 'down', machine: 'm2' };
    await broker.publish({ id: 1, time: 1, type: 'up', machine: 'm1' });
    await broker.publish(again);
    await until(() => broker.log().split('Received PUBACK from piletwin').length - 1 === 2);
    first.kill('SIGKILL');
    await first.ended;

    const twin = await spawnTwin(args);
    const [{ feed, payload, reason }, ...others] = (await twin.get('/api/refused')).body;
    expect([feed, JSON.parse(payload), reason, others]).toEqual([
      'mqtt',
      again,
      expect.stringContaining('already has the id'),
      [],
    ]);
    expect((await twin.state()).alerts).toMatchObject([{ kind: 'refused', subject: 'mqtt' }]);
    await twin.post('/api/events', { ...JSON.parse(payload), source: 'second boot' });
    expect((await twin.state()).machines.m2.status).toBe('down');
  });

  it("takes a burst longer than the broker's queue, and acknowledges each message", async () => {
    const broker = await startBroker();
    const twin = await spawnTwin(live('five-piles', scratchFolder(), '--mqtt', broker.url));
    await Promise.all(chatter(3000).map(broker.publish));
    await until(() => broker.log().split('Received PUBACK from piletwin').length - 1 === 3000);
    expect(await twin.metric('piletwin_events_accepted_total')).toBe(3000);
  });

  it('falls back to MQTT 3.1.1 for a broker that refuses version 5', async () => {
    const broker = await startBroker();
    const { port } = await fakeAdapter((socket) =>
      socket.once('data', (hello) => {
        if (hello[hello.indexOf('MQTT') + 4] === 5) return socket.end(Buffer.of(0x20, 2, 0, 1));
        const onward = connect(Number(new URL(broker.url).port), '127.0.0.1').on('error', () => {});
        onward.write(hello);
        socket.pipe(onward).pipe(socket);
      }),
    );
    const twin = await spawnTwin(live('five-piles', scratchFolder(), '--mqtt', `mqtt://127.0.0.1:${port}`));
    await until(async () => (await twin.metric('piletwin_feed_connected{feed="mqtt"}')) === 1);
    await Promise.all(chatter(50).map(broker.publish));
    await until(async () => (await twin.metric('piletwin_events_accepted_total')) === 50);
  });

  it('does not acknowledge what it could not store', async () => {
    const [broker, data] = [await startBroker(), scratchFolder()];
    const args = live('five-piles', data, '--mqtt', broker.url);
    const full = await spawnTwin(args, 'ulimit -f 1000');
    await broker.publish(chatter(8000));
    await until(async () => (await full.metric('piletwin_writes_failed_total')) > 1);
    full.kill('SIGKILL');
    await full.ended;
    const twin = await spawnTwin(args);
    await until(async () => (await twin.metric('piletwin_events_accepted_total')) === 8000);
  });

  it('carries a floor from the play command', async () => {
    const broker = await startBroker();
    const to = `${broker.url}/plant/north`;
    const twin = await spawnTwin(live('working-plant', scratchFolder(), '--mqtt', to));
    const { stdout } = await piletwin([
      'play',
      'working-plant',
      '--rule',
      'fifo',
      '--to',
      to,
      '--speed',
      '1000',
      '--json',
    ]);
    const { events, makespan } = JSON.parse(stdout);
    await until(async () => (await twin.state()).time === makespan);
    expect(await twin.metric('piletwin_events_accepted_total')).toBe(events);
    expect(floorOf(await twin.state())).toEqual(
      await floorAfter('working-plant', simulatedEvents(bundledScenario('working-plant'))),
    );
  });
});

describe.skipIf(!process.env.PILETWIN_DATA)("NIST's machine tools, played from a socket", () => {
  const STATUS = {
    ACTIVE: 'working',
    READY: 'idle',
    FEED_HOLD: 'idle',
    INTERRUPTED: 'idle',
    UNAVAILABLE: 'unknown',
  };

  it.each([
    ['GFAgie01-20170124.txt', 'execution'],
    ['Hurco01-20170518.txt', 'Program_Status'],
  ])('%s gives the status of its log at each change', async (file, item) => {
    const log = readFileSync(join(process.env.PILETWIN_DATA, 'nist', file), 'utf8');
    const { port } = await fakeAdapter((socket) =>
      socket.write(`${log}\n2017-12-31T00:00:00Z|${item}|ACTIVE\n`),
    );
    const twin = await served({
      scenario: weldShop({ start: '2017-01-01' }),
      rule: 'fifo',
      live: true,
      shdr: `m1=127.0.0.1:${port}/${item}`,
    });
    await until(async () => (await twin.state()).time === 364 * 24);

    const changes = log
      .split(/\r?\n/)
      .map((line) => line.split('|'))
      .filter(([, key]) => key === item);
    expect(changes.length).toBeGreaterThan(20);
    for (const [stamp, , value] of changes) {
      const { state } = (
        await twin.get(`/api/state?at=${(Date.parse(stamp) + 1 - Date.UTC(2017, 0)) / HOUR}`)
      ).body;
      expect(state.machines.m1.status, stamp).toBe(STATUS[value]);
    }
    expect(await twin.metric('piletwin_events_refused_total')).toBe(0);
  });
});
