import { describe, expect, it } from 'vitest';
import { simulate, validate } from '../../src/index.js';
import { lateJobsSentence, promiseSentences } from '../../src/report/risk-sentences.js';
import { piletwin } from '../support/cli.js';
import { smallScenario } from '../support/shops.js';

// a takes m1 from 0 to 4, and b from 4 to 8.
const twoJobs = (a, b, more = {}, step = {}) =>
  smallScenario([{ step: 's', time: { m1: 4 }, ...step }], {
    orders: [
      { id: 'a', product: 'p', ...a },
      { id: 'b', product: 'p', ...b },
    ],
    ...more,
  });
const sentences = async (scenario, replications = 30) =>
  promiseSentences(await validate({ scenario, rule: 'fifo', threads: 1, replications }));

describe("a validation's sentences", () => {
  it('lead with the jobs at risk of being late', async () => {
    expect((await sentences(twoJobs({ due: 4 }, { due: 5 })))[0]).toBe(
      'At risk of being late: b (100%). The misses add up to 3.0 h on average.',
    );
    expect(lateJobsSentence((await simulate({ scenario: twoJobs({ due: 3 }, { due: 5 }) })).jobs)).toBe(
      'Late: b by 3.0 h, a by 1.0 h.',
    );
  });

  it('name a lead time that is broken, ahead of due dates that hold', async () => {
    expect((await sentences(twoJobs({ maxLeadTime: 3 }, { due: 8 }))).slice(0, 2)).toEqual([
      'At risk of overrunning a lead time: a (100%). The misses add up to 1.0 h on average.',
      'No job is at risk of being late.',
    ]);
  });

  it('give dates where the scenario has a start', async () => {
    const dated = twoJobs({}, {}, { start: '2027-03-01T20:00', timeZone: 'Asia/Shanghai' });
    expect((await sentences(dated))[0]).toBe('A finish by Tue 2 Mar 04:00 (8.0 h) can be promised at 90%.');
  });

  it('promise nothing from too few replications, unless all are alike', async () => {
    const random = twoJobs({}, { due: 99 }, {}, { slack: { uniform: [0, 1] } });
    const few = (await sentences(random, 29)).join(' ');
    expect(few).toMatch(/^Nothing can be promised from 29 replications/);
    expect(few).not.toMatch(/promised at 90%|No job is at risk/);
    expect((await sentences(random, 30)).join(' ')).toContain('promised at 90%');
    expect((await sentences(twoJobs({}, {}), 1))[0]).toContain('promised at 90%');
  });
});

it('piletwin validate shows due dates as dates', async () => {
  const { stdout } = await piletwin(
    'validate working-plant --rule edd --replications 2 --threads 1'.split(' '),
  );
  expect(stdout).toMatch(/^j1 .* Mon 15 Mar 06:00 +\d+%$/m);
});
