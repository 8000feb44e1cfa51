import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fit, serve } from '../../dist/js/index.js';
import { loadShop } from '../../src/files/load.js';
import { write } from '../files/support.js';
import { piletwin, scratchFolder } from '../support/cli.js';
import { smallScenario } from '../support/shops.js';

test('import prints the scenario, with its notes on stderr', async () => {
  const { status, stdout, stderr } = await piletwin([
    'import',
    ...write({ 'r.csv': 'Teil,step,m1\np,cut,90' }),
    '--unit',
    'min',
    '--columns',
    'product=Teil',
  ]);
  expect(status).toBe(0);
  expect(stdout).toContain('  p:\n    - { step: cut, time: { m1: 1.5 } }\n');
  expect(stderr).toBe('note: found no table of orders, so made one order of each product\n');
});

test('fit prints the fits, and what was too small or left out', async () => {
  const { status, stdout } = await piletwin([
    'fit',
    ...write({ 'h.csv': 'step,machine,start,end\ncut,m1,0,2\ncut,m1,2,6\ncut,m1,6,' }),
  ]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/cut +m1 +sample too small +2 +3\.00 +1\.41/);
  expect(stdout).toMatch(/Left out 1 row:\n.*\n.*h\.csv:4 +end: not finished/);
});

test("fit reads a live twin's journal, with the twin's own scenario", async () => {
  const data = join(scratchFolder(), 'twin');
  const scenario = smallScenario([{ step: 'cut', runs: 2, time: { m1: 2 } }]);
  const twin = await serve({ scenario, rule: 'fifo', live: true, data, port: 0, threads: 1 });
  const run = { machine: 'm1', job: 'a', step: 'cut' };
  const events = [
    { time: 0, type: 'started', ...run },
    { time: 1, type: 'down', machine: 'm1' },
    { time: 2, type: 'up', machine: 'm1' },
    { time: 4, type: 'finished', ...run },
    { time: 4, type: 'started', ...run },
    { time: 6, type: 'finished', ...run },
  ].map((event, id) => ({ id, ...event }));
  try {
    const headers = { 'content-type': 'application/json' };
    const response = await fetch(new URL('/api/events', twin.url), {
      method: 'POST',
      headers,
      body: JSON.stringify(events),
    });
    expect(response.status).toBe(200);
  } finally {
    await twin.close();
  }
  const journal = readdirSync(data).find((file) => /\.(db|sqlite)$/.test(file));
  for (const history of [data, join(data, journal)]) {
    const { steps, slack, failures } = await fit({ history });
    expect(steps).toMatchObject([{ product: 'p', count: 2, mean: 2.5 }]);
    expect([slack[0].distribution, failures[0].repair.mean]).toEqual([{ empirical: [0, 1] }, 1]);
  }
});

const { PILETWIN_DATA } = process.env;

test.skipIf(!PILETWIN_DATA)(
  'every public FJSPLIB instance loads, and the dialects equal their plain files',
  async () => {
    const folder = join(PILETWIN_DATA, 'fjsp');
    const files = readdirSync(folder, { recursive: true }).filter((file) => /\.(txt|fjs)$/.test(file));
    expect(files.length).toBeGreaterThan(20);
    for (const file of files.map((name) => join(folder, name))) {
      const { jobs, machines } = await loadShop(file);
      expect([jobs.length, machines.length]).toEqual(
        readFileSync(file, 'utf8').trim().split(/\s+/, 2).map(Number),
      );
    }
    const productsIn = async (file) => (await loadShop(join(folder, file))).scenario.products;
    expect(await productsIn('dialects/mk01-machines-from-zero.txt')).toEqual(
      await productsIn('brandimarte/mk01.txt'),
    );
    expect(await productsIn('dialects/mk02-decimal-header.fjs')).toEqual(
      await productsIn('brandimarte/mk02.txt'),
    );
  },
);
