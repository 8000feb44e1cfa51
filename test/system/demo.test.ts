import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { CLI } from '../support/cli.js';

test('the demo tells of the optimum, slack and the plan that holds, then serves a reel-level twin until it is stopped', async () => {
  const demo = spawn(process.execPath, [CLI, 'demo', '--port', '0']);
  onTestFinished(() => void demo.kill('SIGKILL'));
  let printed = '';
  demo.stdout.on('data', (text) => {
    printed += text;
  });
  await expect.poll(() => printed, { timeout: 120_000 }).toMatch(/http:\S+\n/);

  expect(printed).toMatch(
    /optimized plan +47\.9 +182\.7 +184\.5\n +empirical reconstruction +57\.0 +183\.6 +211\.4/,
  );
  const [onPaper, holding] = [...printed.matchAll(/A finish by ([\d.]+) h can be promised at 90%/g)].map(
    ([, hours]) => Number(hours),
  );
  // Under the paper's own slack, its fourth pile alone takes at least 51.9 h.
  expect(holding).toBeGreaterThan(51.9);
  expect(holding).toBeLessThan(onPaper);
  expect(printed).toMatch(/With m8 down/);
  const { state } = await (await fetch(new URL('/api/state', /http:\S+/.exec(printed)[0]))).json();
  expect(Object.keys(state.machines)).toHaveLength(12);
  expect(
    (await (await fetch(new URL('/api/plan', /http:\S+/.exec(printed)[0]))).json()).operations,
  ).toHaveLength(765);

  demo.kill('SIGTERM');
  expect(await once(demo, 'exit')).toEqual([0, null]);
});
