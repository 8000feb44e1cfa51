// The fixtures were written by release 0.1.0, through record.js.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { check, importScenario, serve, simulate } from '../../src/index.js';
import { scratchFolder } from '../support/cli.js';
import { clientOf, fixture } from './surface.js';

const read = (name) => parse(readFileSync(fixture(name), 'utf8'));
const scenario = fixture('shop.yaml');

test.each(['plan.json', 'plan.csv', 'plan.xlsx'])('a released %s means what it did', async (name) => {
  const [plan, { nominal, seed7 }] = [fixture(name), read('figures.json')];
  const notes = [];
  const onNote = (note) => notes.push(note);
  expect(await check({ scenario, plan, onNote })).toMatchObject({ valid: true, scenario: { runs: 14 } });
  const operations = read('plan.json').operations.map(({ notBefore, ...run }) => run);
  expect(await simulate({ scenario, plan, nominal: true })).toMatchObject({ ...nominal, operations });
  expect(await simulate({ scenario, plan, seed: 7 })).toMatchObject(seed7);
  expect(notes.filter((note) => note.includes(name))).toEqual([]);
});

test('the released template gives the scenario that it did', async () => {
  const { scenario, skipped } = await importScenario({ files: [fixture('template.xlsx')] });
  expect(scenario).toEqual(read('template.yaml'));
  expect(skipped).toEqual([]);
});

test('a released journal has its events, its states and its adopted plan', async () => {
  const data = scratchFolder();
  writeFileSync(join(data, 'journal.sqlite'), gunzipSync(readFileSync(fixture('journal.sqlite.gz'))));
  const twin = await serve({ scenario, live: true, data, port: 0, threads: 1 });
  onTestFinished(() => twin.close());
  const ask = async (...request) => (await clientOf(twin.url)(...request)).body;

  const { now, before, plan } = read('journal.json');
  expect((await ask('GET', '/api/state')).state).toMatchObject(now);
  expect((await ask('GET', '/api/state?at=2.75')).state).toMatchObject(before);
  expect(await ask('GET', '/api/plan')).toMatchObject(plan);
  const events = read('events.json');
  expect(await ask('POST', '/api/events', events)).toMatchObject({ accepted: 0, duplicates: events.length });
});
