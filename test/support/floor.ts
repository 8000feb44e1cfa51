import { compileShop } from '../../src/shop/compile/shop.js';
import { floorAfter, situationAfter } from '../../src/shop/floor/situation.js';
import { kernelFor } from '../../src/sim/experiment.js';
import { simulateExperiment } from '../../src/study/simulate.js';

/** Two jobs, each rolled for 10 h on `a` and then welded for 10 h on `b`. */
export const twoMachines = (more = {}) => ({
  version: 1,
  machines: ['a', 'b'],
  products: {
    P: [
      { step: 'roll', time: { a: 10 } },
      { step: 'weld', time: { b: 10 } },
    ],
  },
  orders: [
    { id: 'j1', product: 'P', due: 30 },
    { id: 'j2', product: 'P', due: 40 },
  ],
  ...more,
});

/** Events from lines such as `6 paused a j1 roll`, each with any further fields beside it. */
export const eventsOf = (...lines) =>
  lines.map((line, index) => {
    const [text, fields] = [line].flat();
    const [time, type, ...names] = text.split(' ');
    const keys = ['scrapped', 'arrived'].includes(type)
      ? ['job', 'step', 'run']
      : ['machine', 'job', 'step', 'run'];
    const named = names.map((name, at) => [keys[at], keys[at] === 'run' ? Number(name) : name]);
    return { id: `e${index + 1}`, time: Number(time), type, ...Object.fromEntries(named), ...fields };
  });

/** The rest of the work under `fifo`, with no slack unless there is a seed. */
export const playOn = (situation, seed?) =>
  simulateExperiment({ ...situation, dispatch: { rule: 'fifo' } }, { seed });

export const completionsIn = ({ jobs }) =>
  Object.fromEntries(jobs.map(({ id, completion }) => [id, completion]));

export const completionsAfter = (scenario, events) =>
  completionsIn(playOn(situationAfter(compileShop(scenario), events)));

export const anomaliesAfter = (scenario, events) =>
  floorAfter(compileShop(scenario), events).anomalies.map(({ reason }) => reason);

export const finishesAll = (situation, seed?) =>
  kernelFor({ ...situation, dispatch: { rule: 'fifo' } }, { seed }).run().unfinished === 0;
