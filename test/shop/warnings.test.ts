import { expect, test } from 'vitest';
import { bundledScenarios } from '../../src/files/load.js';
import { check } from '../../src/index.js';
import { describeProblem } from '../../src/shop/input/errors.js';
import { smallScenario } from '../support/shops.js';

const warningsOn = async (scenario) => (await check({ scenario })).warnings.map(describeProblem);

test.each([
  ['holiday-no-shift.yaml', /yaml:6:\d+: holidays: this has no effect, as holidays only cancel shifts/],
  [
    'setup-never-due.yaml',
    /yaml:5:\d+: setups\[0\]: this has no effect, as .* only when the product changes/,
  ],
  ['due-with-no-time.yaml', /yaml:5:\d+: orders\[0\].due: a date with no time means 00:00.*2027-03-01T24:00/],
])('%s is valid, with a warning at its line', async (file, warning) => {
  const { valid, warnings } = await check({ scenario: `test/shop/fixtures/${file}` });
  expect([valid, warnings.map(describeProblem)]).toEqual([true, [expect.stringMatching(warning)]]);
});

const weld = { step: 'weld', time: { m1: 1, m2: 1 } };
const coat = { step: 'coat', time: { m2: 1 } };
const day = { machines: 'm1', from: '06:00', to: '14:00', days: ['mon', 'tue'] };
const overtime = { machines: 'm1', from: '08:00', to: '12:00', dates: ['2027-03-06'] };
const order = (fields) => ({ orders: [{ id: 'a', product: 'p', ...fields }] });
const steps = (...route) => ({ products: { p: route } });
const crewed = { ...steps({ ...weld, needs: { hands: 1 } }), crews: { hands: 2 } };

// biome-ignore format: a case is the warning, what calls for it, and the nearest thing that does not
test.each([
  [/^holidays\[0\]: .*no shift begins/, { shifts: [day], holidays: ['2027-03-03'] }, { shifts: [day], holidays: ['2027-03-02'] }],
  [/^holidays\[0\]: .*before the start/, { shifts: [day], holidays: ['2026-03-02'] }, { shifts: [day], holidays: ['2027-03-01'] }],
  [/^holidays: .*only cancel shifts/, { holidays: ['2027-03-02'] }, { ...crewed, shifts: [{ crews: { hands: 1 }, from: '06:00', to: '14:00' }], holidays: ['2027-03-02'] }],
  [/^shifts\[0\]: .*m1 can work at all hours/, { shifts: [overtime] }, { shifts: [overtime, day] }],
  [/^shifts\[1\]: .*already cover/, { shifts: [day, day] }, { shifts: [day, { ...day, to: '15:00', days: ['mon'] }] }],
  [/^shifts\[1\]: .*already cover/, { shifts: [day, { ...overtime, dates: ['2027-03-02'] }] }, { shifts: [day, { ...overtime, dates: ['2027-03-02'] }], holidays: ['2027-03-02'] }],
  [/^shifts\[1\]: .*no day/, { shifts: [day, { ...day, days: [] }] }, { shifts: [day] }],
  [/^shifts\[1\].days: .*those dates alone/, { shifts: [day, { ...overtime, days: ['sat'] }] }, { shifts: [day, overtime] }],
  [/^shifts\[1\].dates\[0\]: .*before the start/, { shifts: [day, { ...overtime, dates: ['2026-03-07'] }] }, { shifts: [day, overtime] }],
  [/^shifts\[0\].crews.hands: the crew has only 2/, { ...crewed, shifts: [{ ...day, crews: { hands: 3 } }] }, { ...crewed, shifts: [{ ...day, crews: { hands: 2 } }] }],
  [/^products.p\[0\].time: m1 can never do weld/, { ...crewed, shifts: [day, { crews: { hands: 1 }, from: '14:00', to: '22:00' }] }, { ...crewed, shifts: [day, { crews: { hands: 1 }, from: '13:00', to: '22:00' }] }],
  [/^outages\[0\]: .*over before the start/, { outages: [{ machines: 'm1', at: '2027-02-28T22:00', for: 8 }] }, { outages: [{ machines: 'm1', at: '2027-02-28T22:00', for: 9 }] }],
  [/^outages\[0\]: .*lasts no time/, { outages: [{ machines: 'm1', at: 4, for: 0 }] }, { outages: [{ machines: 'm1', at: 4, for: 1 }] }],
  [/^outages\[0\].at: .*means 00:00/, { outages: [{ machines: 'm1', at: '2027-03-02', for: 4 }] }, { outages: [{ machines: 'm1', at: '2027-03-02', for: '2 d' }] }],
  [/^setups\[0\]: .*such a change of product/, { setups: [{ machines: 'm2', time: 1 }] }, { setups: [{ machines: 'm2', when: 'step', time: 1 }] }],
  [/^setups\[0\]: .*such a change of step/, { setups: [{ machines: 'm1', when: 'step', to: 'coat', time: 1 }] }, { setups: [{ machines: ['m1', 'm2'], when: 'step', to: 'coat', time: 1 }] }],
  [/^setups\[1\]: .*wins/, { setups: [1, 2].map((time) => ({ machines: 'm2', when: 'step', time })) }, { setups: [{}, { to: 'coat' }].map((more) => ({ machines: 'm2', when: 'step', time: 1, ...more })) }],
  [/^machines\[0\]: .*no step has a time on m1/, steps(coat), steps(weld)],
  [/^crews.hands: /, { crews: { hands: 1 } }, { crews: { hands: 1 }, failures: [{ machines: 'm1', between: 9, repair: 1, needs: { hands: 1 } }] }],
  [/^spaces.bay: /, { spaces: { bay: 1 } }, { spaces: { bay: 1 }, ...steps({ ...weld, occupies: { bay: 1 } }) }],
  [/^products.p\[1\].transfer: /, steps(weld, { ...coat, transfer: 1 }), steps({ ...weld, transfer: 1 }, coat)],
  [/^products.p\[0\].gives.reels: /, steps({ ...weld, gives: { reels: 1 } }, coat), steps({ ...weld, gives: { reels: 1 } }, { ...coat, takes: { reels: 1 } })],
  [/^orders\[0\].priority: /, order({ priority: 2 }), order({ priority: 2, due: 9 })],
  [/^orders\[0\].due: .*means 00:00/, order({ due: '2027-03-02' }), order({ release: '2027-03-02', due: '2027-03-02T24:00' })],
  [/^orders\[0\].due: .*before the order can begin/, order({ release: 5, due: 4 }), order({ release: 5, due: 5 })],
  [/^orders\[0\].due: the scenario has no start/, { start: undefined, ...order({ due: '2027-03-02T12:00' }) }, { start: undefined, ...order({ due: 30 }) }],
])('%s', async (warning, odd, sound) => {
  const scenario = (more) => smallScenario([weld, coat], { start: '2027-03-01T06:00', ...more });
  expect(await warningsOn(scenario(odd))).toEqual([expect.stringMatching(warning)]);
  expect(await warningsOn(scenario(sound))).toEqual([]);
});

test.each(bundledScenarios())('the bundled %s calls for none', async (name) => {
  expect(await warningsOn(name)).toEqual([]);
});
