import { describe, expect, it } from 'vitest';
import { sweepSentences } from '../../src/report/sweep-sentences.js';
import { whatIfSentences } from '../../src/report/whatif-sentences.js';
import { advisedCase } from '../../src/study/whatif/advice.js';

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
  overdue: around(0),
  overdueSaved: around(0),
  jobs: [],
  ...more,
});
const waiting = caseOf('wait', 0);
const clock = { dated: false };
function resultOf(cases, more = {}) {
  const breakdowns = [{ machine: 'm8', at: 20, for: 8 }];
  const baseline = { overdue: around(0) };
  const result = {
    clock,
    replications: 1000,
    nominal: false,
    breakdowns,
    against: null,
    baseline,
    cases,
    ...more,
  };
  return { ...result, advised: advisedCase(result).recovery };
}
const text = (...parts) => whatIfSentences(resultOf(...parts)).join(' ');

describe("a what-if's sentences", () => {
  it('give the cost, and end in what to do', () => {
    expect(whatIfSentences(resultOf([waiting, caseOf('reroute', 4)]))).toEqual([
      'With m8 down for 8.0 h from hour 20.0 and nothing done about it, the work ends 6.0 h later (5.8 to 6.2), ' +
        'at hour 106.0 on average.',
      'Reroute when m8 goes down: it moves about 3 runs and ends the work 4.0 h sooner than waiting.',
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

  it('do not change a plan for a gain that is sure but trifling', () => {
    expect(text([waiting, caseOf('replan', 0.1, { half: 0.01 })])).toContain(
      'gains only 0.1 h. Keep to the plan',
    );
  });

  it('say when a gain comes from a poor plan', () => {
    const withControl = (anyway) =>
      text([waiting, caseOf('replan', 10, { gainAnyway: around(anyway, 0.3) })]);
    const lessLate = {
      overdueSaved: around(10, 1),
      overdueSavedAnyway: around(4, 1),
      gainAnyway: around(12, 1),
    };
    expect(text([waiting, caseOf('replan', 10, lessLate)])).toMatch(
      /save 4\.0 h of lateness even without .* Replan when/,
    );
    expect(withControl(0.2)).not.toContain('poor plan');
    expect(withControl(6)).toContain(
      'would save 6.0 h even without this breakdown, so that much of its gain comes',
    );
    expect(withControl(12)).toMatch(/poor plan\. Replan whether or not m8 goes down/);
  });

  const j3 = (late, becomesLate, more) => [{ id: 'j3', due: 90, late, becomesLate, ...more }];

  it('lead with the jobs at risk, and put their promises before the makespan', () => {
    const saving = caseOf('reroute', -2, { overdueSaved: around(3, 0.1), jobs: j3(0, 0) });
    expect(text([{ ...waiting, jobs: j3(0.6, 0.6) }, saving])).toMatch(
      /^If nothing is done, j3 \(60%\) may be late\. .* After rerouting, no job is at risk of being late\. Reroute .* saves 3\.0 h of lateness, though the work ends 2\.0 h later\.$/,
    );
    expect(text([waiting, caseOf('replan', 4, { overdueSaved: around(-1, 0.1) })])).toContain(
      'Replanning ends sooner, but leaves 1.0 h more of lateness than waiting. Keep to',
    );
  });

  it('name a job that is late anyway or over its lead time, but none that is done', () => {
    expect(text([{ ...waiting, jobs: j3(1, 0) }])).toMatch(
      /^If nothing is done, j3 \(100%\) may be late\. Even without the breakdown, j3 would be at risk\./,
    );
    expect(text([{ ...waiting, jobs: j3(0, 0, { overLeadTime: 0.3 }) }])).toContain(
      'j3 (30%) may overrun a lead time',
    );
    expect(text([{ ...waiting, jobs: j3(1, 0, { done: true }) }])).not.toContain('j3');
  });

  it('do not advise a change that ends sooner and leaves jobs later', () => {
    const changed = { ...waiting, delay: around(-5, 0.2), overdue: around(4, 0.1) };
    expect(text([changed], { breakdowns: [], against: 'other' })).toMatch(
      /expect 4\.0 h more of lateness\. The work ends 5\.0 h sooner\.$/,
    );
  });

  it('give dates where the scenario has a start', () => {
    const dated = { dated: true, origin: Date.UTC(2027, 2, 1), timeZone: 'UTC' };
    expect(text([waiting], { clock: dated })).toMatch(
      /from Mon 1 Mar 20:00 .* at Fri 5 Mar 10:00 on average/,
    );
  });
});

describe("a sweep's sentences", () => {
  const row = (id, delays, half = 0.1) => ({ id, delays, harm: around((delays[0] + delays[1]) / 2, half) });
  const sentences = (...machines) => sweepSentences(clock, { for: 8, times: [0, 30], machines });

  it('name the worst machine and its worst time', () => {
    expect(sentences(row('m1', [2, 6]), row('m2', [1, 1]), row('m3', [0, 0], 0))).toEqual([
      'An outage of 8.0 h does most harm on m1: 4.0 h of delay on average, and 6.0 h if it comes at hour 30.0.',
      'It does not delay the finish, at any of the times tried, on m3.',
      'Give m1 first call on maintenance, then m2.',
    ]);
  });

  it('do not rank what noise cannot tell apart', () => {
    expect(sentences(row('m1', [2, 6], 1), row('m2', [3, 4], 1)).at(-1)).toMatch(/m1, m2 .* within noise/);
    expect(sentences(row('m1', [0, 0], 0))[0]).toContain('none needs special care');
  });
});
