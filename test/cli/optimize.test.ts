import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { optimize } from '../../src/api/optimize.js';
import { simulate } from '../../src/api/simulate.js';
import { piletwin, scratchFolder } from '../support/cli.js';
import { FIVE_PILE_FRONT, frontOf } from '../support/fronts.js';

const quick = { scenario: 'five-piles', evaluations: 500, threads: 1 };

describe('piletwin optimize', () => {
  it("finds the five piles' exact front, chooses 47.9 h, and writes every plan", async () => {
    const cwd = scratchFolder();
    const flags = '--baseline five-piles-empirical --out plan.json --out-front front'.split(' ');
    const { status, stdout } = await piletwin(['optimize', 'five-piles', ...flags], { cwd });
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /chosen plan +47\.9 +182\.7 +184\.5\nFive piles, empirical reconstruction +57\.0 +183\.6 +211\.4/,
    );
    expect(stdout).toMatch(/^1 +47\.9 +182\.7 +184\.5 +0\.670$/m);
    const files = readdirSync(join(cwd, 'front')).map((file) => join(cwd, 'front', file));
    const front = await Promise.all(
      files.map((plan) => simulate({ scenario: 'five-piles', plan, nominal: true })),
    );
    expect(frontOf({ front, optimized: ['makespan', 'totalLoad', 'totalCompletion'] })).toEqual(
      FIVE_PILE_FRONT,
    );
    expect(readFileSync(join(cwd, 'plan.json'), 'utf8')).toBe(readFileSync(files[0], 'utf8'));
  });

  it('stops as soon as the makespan of 25 piles meets its bound', async () => {
    const { stdout } = await piletwin(
      'optimize 25-piles --objectives makespan --threads 1 --json'.split(' '),
    );
    const result = JSON.parse(stdout);
    expect(result).toMatchObject({ objectives: { makespan: 96.2 }, lowerBound: 96.2, stopped: 'optimal' });
    const bests = result.history.map(({ best }) => best.makespan);
    expect(bests).toEqual(bests.toSorted((a, b) => b - a));
    expect(bests.indexOf(96.2)).toBe(bests.length - 1);
  });
});

describe('optimize', () => {
  it('ranks by the ratings in a file, and names the line of a bad one', async () => {
    const ratings = join(scratchFolder(), 'ratings.yaml');
    writeFileSync(ratings, 'makespan: { for: 1, against: 0 }\nmaxLoad: { for: 0.5, against: 0.5 }\n');
    const { weights } = await optimize({ ...quick, ratings });
    expect(weights).toEqual({ makespan: 2 / 3, totalLoad: 0, totalCompletion: 0, maxLoad: 1 / 3 });
    writeFileSync(ratings, 'makespan: { for: 1, against: 0 }\nmaxLoad: { for: 0.9, against: 0.9 }\n');
    await expect(optimize({ ...quick, ratings })).rejects.toThrow(/ratings\.yaml:2.*maxLoad/);
  });

  it('keeps a standing plan that nothing beats', async () => {
    const goal = { ...quick, objectives: ['makespan'] };
    const { plan } = await optimize({ ...goal, evaluations: 20_000 });
    expect(await optimize({ ...goal, seed: 2, plan, freeze: '90 min' })).toMatchObject({ plan, moved: 0 });
  });

  it('replans around a rush order, and leaves the freeze window as it was', async () => {
    const { operations } = await simulate({ scenario: 'five-piles', nominal: true });
    const from = [
      { id: 'e1', time: 0, type: 'ordered', order: { id: 'rush', product: 'OWTSPP-2', due: 40 } },
    ];
    const { plan, violations } = await optimize({
      ...quick,
      from,
      plan: { version: 1, operations },
      freeze: 4,
    });
    const early = (runs) => runs.filter(({ job, start }) => start < 4 && job !== 'rush');
    expect([plan.operations.length, violations]).toEqual([30, []]);
    expect(new Set(early(plan.operations))).toEqual(new Set(early(operations)));
  });

  it('leaves no plans of an earlier, longer front in the folder', async () => {
    const outFront = scratchFolder();
    for (const file of ['plan-001.json', 'plan-002.json', 'notes.txt'])
      writeFileSync(join(outFront, file), '');
    await optimize({ ...quick, objectives: ['makespan'], outFront });
    expect(['plan-002.json', 'notes.txt'].map((file) => existsSync(join(outFront, file)))).toEqual([
      false,
      true,
    ]);
  });

  it.each([
    [{ objectives: ['speed'] }, /unknown objective "speed"; expected one of makespan/],
    [{ objectives: [] }, /name at least one/],
    [{ weights: { makespan: -1 } }, /from 0 up for makespan/],
    [{ weights: { makespan: 0 } }, /must count for something/],
    [{ objectives: ['makespan'], weights: { maxLoad: 1 } }, /maxLoad is not among the objectives/],
    [{ weights: { makespan: 1 }, ratings: {} }, /not both/],
    [{ seconds: 0 }, /seconds: expected a number above 0/],
    [{ evaluations: 1.5 }, /evaluations: expected a whole number/],
    [{ method: 'magic' }, /hybrid, annealing/],
    [{ freeze: 8 }, /give the plan too/],
    [{ out: 'no/such/folder/plan.json' }, /cannot write/],
  ])('refuses %j', async (options, message) => {
    await expect(optimize({ ...quick, ...options })).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(message),
    });
  });
});
