import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { CLI } from '../support/cli.js';

test('the demo prints the plan, its risk and a what-if, then serves the twin until it is stopped', async () => {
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
  expect(printed).toMatch(/can be promised at 90%/);
  expect(printed).toMatch(/With m8 down/);
  const { state } = await (await fetch(new URL('/api/state', /http:\S+/.exec(printed)[0]))).json();
  expect(Object.keys(state.machines)).toHaveLength(12);

  demo.kill('SIGTERM');
  expect(await once(demo, 'exit')).toEqual([0, null]);
});
