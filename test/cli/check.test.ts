import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { check } from '../../src/api/check.js';
import { piletwin, scratchFolder } from '../support/cli.js';
import { smallScenario } from '../support/shops.js';

function checkWeldAt(start, ...flags) {
  const cwd = scratchFolder();
  const steps = [
    { step: 'cut', time: { m1: 2 } },
    { step: 'weld', time: { m2: 3 } },
  ];
  const operations = [
    { job: 'a', step: 'cut', machine: 'm1', start: 0 },
    { job: 'a', step: 'weld', machine: 'm2', start },
  ];
  const scenario = smallScenario(steps, { orders: [{ id: 'a', product: 'p', due: 4.5 }] });
  writeFileSync(join(cwd, 'shop.json'), JSON.stringify(scenario));
  writeFileSync(join(cwd, 'plan.json'), JSON.stringify({ version: 1, operations }));
  return piletwin(['check', 'shop.json', '--plan', 'plan.json', ...flags], { cwd });
}

test('summarizes a scenario', async () => {
  const { status, stdout } = await piletwin(['check', 'five-piles']);
  expect(status).toBe(0);
  expect(stdout).toMatch(/12 machines, .* 5 jobs, 25 runs/);
});

test('counts a product once, whatever the sizes of its lots', async () => {
  const orders = [2, 3].map((lotSize) => ({ id: `of ${lotSize}`, product: 'p', lotSize }));
  const { scenario } = await check({
    scenario: smallScenario([{ step: 'cut', time: { m1: 2 } }], { orders }),
  });
  expect(scenario.products).toBe(1);
});

test('passes a plan that is only late, and says by how much', async () => {
  const { status, stdout } = await checkWeldAt(2);
  expect(status).toBe(0);
  expect(stdout).toMatch(/ends at 5\.0 h[\s\S]*a +due +0\.5/);
});

test('exits with 2 on a broken plan, naming the runs, and still gives its JSON', async () => {
  const { status, stdout, stderr } = await checkWeldAt(1, '--json');
  expect(status).toBe(2);
  expect(stderr).toBe('error: plan.json: a weld starts at 1 h, before a cut ends at 2 h\n');
  expect(JSON.parse(stdout)).toMatchObject({ valid: false, breaches: [{ constraint: 'previousStep' }] });
});
