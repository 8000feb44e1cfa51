import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { simulate } from '../../src/index.js';
import { piletwin, scratchFolder } from '../support/cli.js';

test('simulate writes a plan and events, and validate takes that plan', async () => {
  const cwd = scratchFolder();
  const simulated = await piletwin(
    ['simulate', 'five-piles', '--nominal', '--out', 'plan.json', '--events', 'events.jsonl'],
    { cwd },
  );
  expect(simulated).toMatchObject({
    status: 0,
    stderr: '',
    stdout: expect.stringMatching(/^Makespan 49.1 h/),
  });
  const events = readFileSync(join(cwd, 'events.jsonl'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(events.filter(({ type }) => type === 'finished')).toHaveLength(25);

  const validated = await piletwin(
    ['validate', 'five-piles', '--plan', 'plan.json', '--deadline', '48', '--threads', '1', '--json'],
    { cwd },
  );
  expect(JSON.parse(validated.stdout)).toMatchObject({
    planned: 49.1,
    replications: 1000,
    seed: 1,
    onTime: { probability: 0 },
  });
});

test.each([
  [['simulate', 'five-pile'], /did you mean "five-piles"/],
  [['simulate', 'five-piles', '--seed', 'x'], /--seed.*Expected a number/],
])('%j exits with 2 and one clear line', async (args, message) => {
  const { status, stdout, stderr } = await piletwin(args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(message);
  expect(stderr.trim().split('\n')).toHaveLength(1);
});

test('a plan is repaired when the events so far have changed the orders', async () => {
  const { operations } = await simulate({ scenario: 'five-piles', nominal: true });
  const from = [
    { id: '1', time: 0, type: 'cancelled', order: 'j1' },
    { id: '2', time: 0, type: 'ordered', order: { id: 'rush', product: 'OWTSPP-2' } },
  ];
  const { jobs } = await simulate({ scenario: 'five-piles', plan: { version: 1, operations }, from });
  expect(jobs.map(({ id }) => id)).toEqual(['j2', 'j3', 'j4', 'j5', 'rush']);
});

test('an output may not destroy an input or another output', async () => {
  const folder = scratchFolder();
  const [scenario, out] = [join(folder, 'shop.yaml'), join(folder, 'out.json')];
  copyFileSync('scenarios/five-piles.yaml', scenario);
  await expect(simulate({ scenario, out: join(folder, '.', 'shop.yaml') })).rejects.toThrow(
    /out and scenario are both/,
  );
  await expect(simulate({ scenario, out, events: out })).rejects.toThrow(/events and out are both/);
  expect(readFileSync(scenario)).toEqual(readFileSync('scenarios/five-piles.yaml'));
  await simulate({ scenario, out, nominal: true });
  expect((await simulate({ scenario, plan: out, out, nominal: true })).objectives.makespan).toBe(49.1);
});
