import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { check, simulate, whatif } from '../../src/index.js';
import { piletwin, scratchFolder } from '../support/cli.js';
import { ALL_FEATURES, randomScenario } from '../support/random-shops.js';

describe('piletwin whatif', () => {
  it('gives the same result on any number of threads', async () => {
    const args =
      '--down m8@8+8 --sweep --sweep-times 2 --replications 9 --evaluations 200 --replan-evaluations 30';
    const { stdout } = await piletwin([
      'whatif',
      'five-piles',
      ...args.split(' '),
      '--threads',
      '2',
      '--json',
    ]);
    const alone = await whatif({
      scenario: 'five-piles',
      down: 'm8@8+8',
      sweep: true,
      sweepTimes: 2,
      replications: 9,
      evaluations: 200,
      replanEvaluations: 30,
      threads: 1,
    });
    expect(alone.cases.map(({ recovery }) => recovery)).toEqual(['wait', 'reroute', 'replan']);
    expect(JSON.parse(stdout)).toEqual(JSON.parse(JSON.stringify(alone)));
  });

  it('writes a report that ends in the same advice', async () => {
    const report = join(scratchFolder(), 'report.html');
    const args =
      'whatif five-piles --down m8@10+8 --sweep --nominal --evaluations 500 --replan-evaluations 200';
    const { stdout } = await piletwin([...args.split(' '), '--report', report]);
    const advice = stdout.trimEnd().split('\n').at(-1);
    expect(advice).toMatch(/^(Keep|Reroute|Replan) /);
    expect(readFileSync(report, 'utf8')).toContain(advice);
  });
});

describe('the recoveries', () => {
  it('give valid plans on shops with every feature, never worse than waiting on paper', async () => {
    for (let seed = 0; seed < 90; seed++) {
      const scenario = randomScenario(seed, { features: ALL_FEATURES });
      const { operations } = await simulate({ scenario, nominal: true });
      const follow = seed % 3 ? 'sequence' : 'priority';
      const given = seed % 3 === 2 ? { rule: 'spt' } : { plan: { version: 1, follow, operations } };
      const down = {
        machine: scenario.machines[seed % scenario.machines.length],
        at: (seed % 9) / 2,
        for: 1 + (seed % 11),
      };
      const nominal = seed % 4 > 0;
      const options = {
        scenario,
        ...given,
        down,
        nominal,
        replications: 3,
        replanEvaluations: 30,
        timelines: true,
      };
      const { cases } = await whatif({ ...options, threads: 1 });
      const outages = [...(scenario.outages ?? []), { machines: down.machine, at: down.at, for: down.for }];
      for (const { recovery, timeline, overdueSaved } of cases) {
        const plan = { version: 1, follow: timeline.follow, operations: timeline.operations };
        const { breaches } = await check({ scenario: { ...scenario, outages }, plan });
        expect(breaches, `seed ${seed} ${recovery}`).toEqual([]);
        if (follow === 'priority') expect(timeline.follow).toBe('priority');
        if (nominal) expect(overdueSaved.mean, `seed ${seed} ${recovery}`).toBeGreaterThan(-0.05);
      }
    }
  });
});
