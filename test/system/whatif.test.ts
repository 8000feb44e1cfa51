import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { whatif } from '../../src/api/whatif.js';
import { piletwin, scratchFolder } from '../support/cli.js';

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
