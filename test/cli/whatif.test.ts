import { describe, expect, it } from 'vitest';
import { whatif } from '../../src/api/whatif.js';
import { InputError } from '../../src/shop/errors.js';
import { piletwin } from '../support/cli.js';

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

  it('prints a table, and ends in advice', async () => {
    const args = 'whatif five-piles --rule fifo --down cutters@0+30 --recovery wait --nominal --threads 1';
    const { status, stdout } = await piletwin(args.split(' '));
    expect(status).toBe(0);
    expect(stdout).toMatch(/^baseline +49\.1$/m);
    expect(stdout).toContain('With m6, m7 down for 30.0 h from hour 0.0');
    expect(stdout).toMatch(/Keep to the plan and allow \d+\.\d h more\.\n$/);
  });

  it.each([
    [{ recovery: ['wait', 'pray'] }, 'unknown recovery "pray"; expected one of wait, reroute, replan'],
    [{ recovery: [] }, 'give at least one recovery'],
    [{ objectives: ['speed'] }, 'unknown objective "speed"'],
    [{ sweepFor: 4 }, 'add --sweep'],
    [{ sweep: true, sweepFor: 'long' }, 'expected a length'],
    [{ sweep: true, sweepTimes: 0 }, 'sweepTimes'],
    [{ replanEvaluations: 0.5 }, 'replanEvaluations'],
  ])('refuses %j', async (options, message) => {
    const error = await whatif({ scenario: 'five-piles', ...options }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(message);
  });
});
