import { describe, expect, it } from 'vitest';
import { advisedCase, sweepSentences, whatIfSentences } from '../../src/report/whatif-sentences.js';

const around = (mean, half = 0) => ({
  mean,
  ci95: [mean - half, mean + half],
  min: mean - half,
  max: mean + half,
});

/** A case that saves `gain` of the 6 h that waiting costs. */
const caseOf = (recovery, gain, { half = 0.2, ...more } = {}) => ({
  recovery,
  makespan: around(106 - gain),
  delay: around(6 - gain, 0.2),
  gain: around(gain, recovery === 'wait' ? 0 : half),
  gainAnyway: null,
  moved: recovery === 'wait' ? 0 : 3.2,
  lateJobs: 0,
  jobs: [],
  ...more,
});
const waiting = caseOf('wait', 0);
const resultOf = (cases, more = {}) => ({
  replications: 1000,
  nominal: false,
  breakdowns: [{ machine: 'm8', at: 20, for: 8 }],
  against: null,
  cases,
  ...more,
});
const text = (...parts) => whatIfSentences(resultOf(...parts)).join(' ');

describe("a what-if's sentences", () => {
  it('give the cost, and end in what to do', () => {
    expect(whatIfSentences(resultOf([waiting, caseOf('reroute', 4)]))).toEqual([
      'With m8 down for 8.0 h from hour 20.0 and nothing done about it, the work ends 6.0 h later (5.8 to 6.2), ' +
        'at hour 106.0 on average.',
      'Reroute when m8 goes down: it moves about 3 runs and saves 4.0 h over waiting.',
    ]);
  });

  it('advise the milder policy where the stronger is not clearly better', () => {
    const advised = (gain) =>
      advisedCase(resultOf([caseOf('replan', gain), caseOf('reroute', 4), waiting])).recovery;
    expect([advised(4.3), advised(5)]).toEqual(['reroute', 'replan']);
  });

  it('say when a difference is within noise', () => {
    expect(text([waiting, caseOf('replan', 1, { half: 2 })])).toMatch(
      /replanning and waiting is within noise\. Keep to the plan and allow 6\.0 h more/,
    );
    const other = { breakdowns: [], against: 'other' };
    expect(text([{ ...waiting, delay: around(-1, 2) }], other)).toMatch(/within noise.* no clear difference/);
  });

  it('take one random replication for noise, and one nominal run at its word', () => {
    const cases = [waiting, caseOf('reroute', 4, { half: 0 })];
    expect(text(cases, { replications: 1 })).toContain('Keep to the plan');
    expect(text(cases, { replications: 1, nominal: true })).toContain('Reroute when');
  });

  it('say when a gain comes from a poor plan', () => {
    const withControl = (anyway) =>
      text([waiting, caseOf('replan', 10, { gainAnyway: around(anyway, 0.3) })]);
    expect(withControl(0.2)).not.toContain('poor plan');
    expect(withControl(6)).toContain(
      'would save 6.0 h even without this breakdown, so that much of its gain comes',
    );
    expect(withControl(12)).toMatch(/poor plan\. Replan whether or not m8 goes down/);
  });

  it('name the jobs that become late, and put due dates before the makespan', () => {
    const late = { lateJobs: 0.6, jobs: [{ id: 'j3', due: 90, becomesLate: 0.6 }] };
    expect(text([{ ...waiting, ...late }, caseOf('reroute', 0, { half: 0 })])).toMatch(
      /j3 \(60%\) may become late\. Reroute when m8 goes down: .* keeps 0\.6 jobs on average from being late\.$/,
    );
    expect(text([waiting, caseOf('replan', 4, late)])).toContain(
      'ends sooner, but leaves more jobs late. Keep to',
    );
  });
});

describe("a sweep's sentences", () => {
  const row = (id, delays, half = 0.1) => ({ id, delays, harm: around((delays[0] + delays[1]) / 2, half) });
  const sentences = (...machines) => sweepSentences({ for: 8, times: [0, 30], machines });

  it('name the worst machine and its worst time', () => {
    expect(sentences(row('m1', [2, 6]), row('m2', [1, 1]), row('m3', [0, 0], 0))).toEqual([
      'An outage of 8.0 h does most harm on m1: 4.0 h of delay on average, and 6.0 h if it comes at hour 30.0.',
      'It costs nothing, at any of the times tried, on m3.',
      'Give m1 first call on maintenance, then m2.',
    ]);
  });

  it('do not rank what noise cannot tell apart', () => {
    expect(sentences(row('m1', [2, 6], 1), row('m2', [3, 4], 1)).at(-1)).toMatch(/m1, m2 .* within noise/);
    expect(sentences(row('m1', [0, 0], 0))[0]).toContain('none needs special care');
  });
});
