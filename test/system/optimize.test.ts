import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { optimize } from '../../dist/js/index.js';
import { CLI, scratchFolder } from '../support/cli.js';
import { FIVE_PILE_FRONT, frontOf } from '../support/fronts.js';
import { randomScenario } from '../support/random-shops.js';

describe('optimize', () => {
  it.each([1, 2, 3, 4, 5])("finds the five piles' exact front with seed %i", async (seed) => {
    const result = await optimize({ scenario: 'five-piles', seed });
    expect(frontOf(result)).toEqual(FIVE_PILE_FRONT);
    expect(result.objectives).toMatchObject({ makespan: 47.9, totalLoad: 182.7, totalCompletion: 184.5 });
  });

  // A robust search always uses the threads that it is given, however small the shop.
  it.each([1, 2, 3, 4, 5, 6])(
    'gives the same on one thread and on three, in random shop %i',
    async (seed) => {
      const options = { scenario: randomScenario(seed), seed, evaluations: 20_000, robust: true };
      expect(await optimize({ ...options, threads: 3 })).toEqual(await optimize({ ...options, threads: 1 }));
    },
  );

  it('answers Ctrl-C with the best plan so far, and writes it', async () => {
    const cwd = scratchFolder();
    const flags = '--seconds 3600 --json --out plan.json --out-front front'.split(' ');
    const child = spawn(process.execPath, [CLI, 'optimize', '25-piles', ...flags], { cwd });
    onTestFinished(() => child.kill('SIGKILL'));
    // The folder is made before the search begins, and after Ctrl-C is taken over.
    await vi.waitUntil(() => existsSync(join(cwd, 'front')), { timeout: 60_000 });
    child.kill('SIGINT');
    const [output, [status]] = await Promise.all([text(child.stdout), once(child, 'exit')]);
    const { stopped, front } = JSON.parse(output);
    expect([status, stopped, existsSync(join(cwd, 'plan.json'))]).toEqual([0, 'aborted', true]);
    expect(Math.min(...front.map(({ objectives }) => objectives.makespan))).toBeLessThanOrEqual(108.4);
  });

  it('makes a robust plan for 25 piles that can be promised by 109 h', async () => {
    const { robust } = await optimize({
      scenario: '25-piles',
      objectives: ['makespan'],
      robust: true,
      evaluations: 800_000,
      replications: 10_000,
    });
    expect(robust.plan.makespan.p90).toBeLessThanOrEqual(109);
    expect(robust.nominal.objectives.makespan).toBe(96.2);
    expect(robust.nominal.makespan.p90).toBeGreaterThan(115);
  });
});
