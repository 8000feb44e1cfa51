import seedrandom from 'seedrandom';
import { FEATURES as ALL_FEATURES } from '../../src/shop/features.js';
import { addPlantFeatures, PLANT_FEATURES } from './random-plants.js';

export { ALL_FEATURES };
/** Those that a random shop uses unless it is given others. */
export const FEATURES = ALL_FEATURES.filter((feature) => !PLANT_FEATURES.includes(feature));

/** A small valid scenario. Times are multiples of half an hour, so that events often coincide. */
export function randomScenario(
  seed,
  { features = FEATURES, maxOrders = 4, maxSteps = 4, maxMachines = 4 } = {},
) {
  const random = seedrandom.tychei(`shop ${seed}`);
  const int = (low, high) => low + Math.floor(random() * (high - low + 1));
  const pick = (items) => items[int(0, items.length - 1)];
  const list = (length, make) => Array.from({ length }, (_, index) => make(index));
  const use = (feature, chance = 0.5) => features.includes(feature) && random() < chance;
  const some = (items) => [...new Set([pick(items), ...items.filter(() => random() < 0.4)])];
  const distribution = (mean) =>
    pick([
      mean,
      { uniform: [mean / 2, mean * 1.5] },
      { triangular: [0, mean, mean * 2] },
      { normal: { mean, sd: mean / 2 } },
      { lognormal: { mean, sd: mean / 2 } },
      { exponential: mean },
      { weibull: { shape: 1.5, scale: mean } },
      { empirical: [mean / 2, mean, mean * 2] },
    ]);

  const machines = list(int(1, maxMachines), (index) => `m${index + 1}`);
  const crews = use('crews') ? { fitters: int(2, 3), welders: int(1, 2) } : undefined;
  const route = () => {
    const steps = list(int(1, maxSteps), (index) => ({
      step: `s${index + 1}`,
      time: Object.fromEntries(some(machines).map((id) => [id, use('zeroTimes', 0.08) ? 0 : int(1, 8) / 2])),
      ...(use('runs', 0.4) && { runs: int(2, 4) }),
      ...(use('slack') && { slack: random() < 0.2 ? { uniform: [-1, 1] } : distribution(0.5) }),
      ...(use('rework', 0.2) && { rework: { chance: 0.3, time: distribution(1) } }),
      ...(use('transfer', 0.3) && { transfer: int(1, 3) / 2 }),
      ...(use('restart', 0.3) && { interrupted: 'restart' }),
      ...(crews &&
        random() < 0.6 && {
          needs: pick([{ fitters: 1 }, { fitters: 2 }, { welders: 1 }, { fitters: 1, welders: 1 }]),
        }),
    }));
    steps.slice(1).forEach((taker, index) => {
      if (!use('stocks', 0.4)) return;
      const giver = steps[int(0, index)];
      const units = int(1, 2);
      const stock = `stock${index + 1}`;
      taker.takes = { [stock]: units };
      giver.gives = { ...giver.gives, [stock]: Math.ceil((units * (taker.runs ?? 1)) / (giver.runs ?? 1)) };
    });
    return steps;
  };
  const products = Object.fromEntries(list(int(1, 3), (index) => [`p${index + 1}`, route()]));
  const failure = (clock) => ({
    machines: some(machines),
    between: distribution(int(12, 20)),
    repair: distribution(int(1, 3)),
    clock,
  });
  const timeOfDay = () => `${String(int(0, 23)).padStart(2, '0')}:00`;

  const scenario = {
    version: 1,
    machines,
    products,
    orders: list(int(1, maxOrders), (index) => ({
      id: `o${index + 1}`,
      product: pick(Object.keys(products)),
      quantity: maxOrders > 3 ? int(1, 2) : 1,
      ...(use('release', 0.3) && { release: int(1, 16) / 2 }),
      ...(use('due', 0.4) && { due: int(8, 40) }),
    })),
    ...(crews && { crews }),
    ...(use('outages') && {
      outages: list(int(1, 3), () => ({ machines: pick(machines), at: int(0, 30) / 2, for: int(1, 10) / 2 })),
    }),
    failures: [
      ...list(use('busyFailures') ? int(1, 2) : 0, () => failure('busy')),
      ...list(use('calendarFailures', 0.3) ? 1 : 0, () => failure('calendar')),
    ],
    ...(use('shifts', 0.4) && {
      start: pick(['2027-03-26T05:00', '2026-10-24T20:30']),
      timeZone: pick(['UTC', 'Europe/Copenhagen']),
      holidays: ['2027-03-29'],
      shifts: list(int(1, 2), () => ({
        machines: some(machines),
        from: timeOfDay(),
        to: timeOfDay(),
        ...(random() < 0.4 && { days: ['mon', 'tue', 'wed', 'thu', 'fri'] }),
      })),
    }),
    ...(use('setups') && {
      setups: list(int(1, 2), () => ({
        machines: some(machines),
        time: int(1, 3) / 2,
        ...pick([{}, { when: 'step' }, { to: 'p1' }, { when: 'step', from: 's1' }]),
      })),
    }),
  };
  // A stream of its own, so that the rest of a seed's shop does not depend on these.
  const more = seedrandom.tychei(`joins ${seed}`);
  for (const steps of Object.values(products)) addJoins(steps, features, more);
  addPlantFeatures(scenario, features, seed);
  // A run spread over many short shifts might never fit between failures that follow the calendar.
  if (scenario.shifts && scenario.failures.some(({ clock }) => clock === 'calendar')) {
    for (const step of Object.values(products).flat()) delete step.interrupted;
  }
  return scenario;
}

/** Has some steps take a second stock, and some stocks come from a second step. */
function addJoins(steps, features, random) {
  const earlier = (position) => steps[Math.floor(random() * position)];
  steps.forEach((taker, position) => {
    if (!taker.takes || !features.includes('joins')) return;
    const [[stock, units]] = Object.entries(taker.takes);
    if (random() < 0.6) {
      const giver = earlier(position);
      taker.takes[`second-${stock}`] = 1;
      giver.gives = { ...giver.gives, [`second-${stock}`]: Math.ceil((taker.runs ?? 1) / (giver.runs ?? 1)) };
    }
    const giver = earlier(position);
    if (features.includes('sharedStocks') && random() < 0.3) giver.gives = { [stock]: units, ...giver.gives };
  });
}
