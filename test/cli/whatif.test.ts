import { describe, expect, it } from 'vitest';
import { whatif } from '../../src/api/whatif.js';
import { InputError } from '../../src/shop/input/errors.js';
import { piletwin } from '../support/cli.js';

describe('piletwin whatif', () => {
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
