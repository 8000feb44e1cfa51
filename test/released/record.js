// Writes the fixtures with a released build: node test/released/record.js FOLDER
// They stand for the files and programs that users have, so never write them with a later build.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { clientOf, commandOf, fixture, libraryOf, surfaceOf } from './surface.js';

const build = resolve(process.argv[2]);
const piletwin = commandOf(build);
const read = (name) => JSON.parse(readFileSync(fixture(name), 'utf8'));
const save = (name, value) => writeFileSync(fixture(name), `${JSON.stringify(value, null, 1)}\n`);
const scenario = fixture('shop.yaml');

function recordFiles(data) {
  const optimize = (...flags) => piletwin('optimize', scenario, '--evaluations', '5000', ...flags);
  // A frozen run keeps its wait.
  const first = join(data, 'first.json');
  const { plan } = JSON.parse(optimize('--json'));
  plan.operations[0].notBefore = plan.operations[0].start + 0.5;
  writeFileSync(first, JSON.stringify(plan));
  for (const name of ['plan.json', 'plan.xlsx', 'plan.csv'])
    optimize('--plan', first, '--freeze', '5', '--out', fixture(name));
  const run = ['simulate', scenario, '--plan', fixture('plan.json'), '--json'];
  const figuresOf = (...flags) => {
    const { objectives, jobs, consumables } = JSON.parse(piletwin(...run, ...flags));
    return { objectives, jobs, consumables };
  };
  save('figures.json', { nominal: figuresOf('--nominal'), seed7: figuresOf('--seed', '7') });
  piletwin('import', '--template', fixture('template.xlsx'));
  piletwin('import', fixture('template.xlsx'), '--out', fixture('template.yaml'));
}

async function recordJournal(data) {
  const { serve } = await libraryOf(build);
  const twin = await serve({ scenario, plan: fixture('plan.json'), live: true, data, port: 0 });
  const client = clientOf(twin.url);
  const ask = async (...request) => {
    const { status, body } = await client(...request);
    if (status !== 200) throw new Error(body.error);
    return body;
  };
  // Enough for a checkpoint, which falls between the orders and the retraction.
  const chatter = Array.from({ length: 5200 }, (_, k) => ({
    id: `${k}`,
    time: 3.26 + k / 25_000,
    type: k % 2 ? 'up' : 'down',
    machine: 'w1',
  }));
  await ask('POST', '/api/events', [...read('events.json').slice(0, 9), ...chatter]);
  await ask('POST', '/api/events', read('events.json').slice(9));
  await ask('PUT', '/api/plan', (await ask('POST', '/api/replan', { evaluations: 2000 })).plan);
  const [now, before] = [await ask('GET', '/api/state'), await ask('GET', '/api/state?at=2.75')];
  const floorIn = ({ state: { time, machines, jobs, anomalies } }) => ({ time, machines, jobs, anomalies });
  save('journal.json', { now: floorIn(now), before: floorIn(before), plan: await ask('GET', '/api/plan') });
  await twin.close();
  writeFileSync(fixture('journal.sqlite.gz'), gzipSync(readFileSync(join(data, 'journal.sqlite'))));
}

async function recordSurface() {
  const lines = Object.entries(await surfaceOf(build)).map(([place, items]) => {
    const untyped = (item) => items.some((other) => other.startsWith(`${item}:`));
    return `${place}\t${items.filter((item) => !untyped(item)).join(', ')}\n`;
  });
  writeFileSync(fixture('surface.tsv'), lines.join(''));
}

const data = mkdtempSync(join(tmpdir(), 'piletwin-'));
try {
  recordFiles(data);
  await recordJournal(data);
  await recordSurface();
} finally {
  rmSync(data, { recursive: true });
}
