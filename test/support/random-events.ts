import seedrandom from 'seedrandom';
import { compileShop } from '../../src/shop/compile/shop.js';
import { stepsFedBy } from '../../src/shop/floor/scrap.js';
import { nameOfRun } from '../../src/shop/names.js';
import { observeEvents } from '../../src/sim/events/observe.js';

/**
 * The first part of a simulation's events, with some lost and with events of every other type among them. Each is
 * one that a twin takes, though many make no sense where they stand. None is a retraction.
 */
export function untidyEvents(scenario, seed, extras = 14) {
  const random = seedrandom.tychei(`untidy ${seed}`);
  const int = (low, high) => low + Math.floor(random() * (high - low + 1));
  const pick = (items) => items[int(0, items.length - 1)];
  const shop = compileShop(scenario);
  const all = [];
  observeEvents({ shop, dispatch: { rule: 'fifo' } }, seed).subscribe((event) => all.push(event));
  const events = all.slice(0, int(all.length >> 2, all.length)).filter(() => random() < 0.95);
  const starts = all.filter(({ type }) => type === 'started');
  const latest = Math.ceil(events.at(-1)?.time ?? 1);
  const orderId = () => String(pick(scenario.orders).id);
  const machine = () => pick(shop.machines);
  const anyRun = () => nameOfRun(shop, int(0, shop.runCount - 1));
  const soonAfterStart = (type) => {
    const { id, time, ...run } = pick(starts);
    return { ...run, type, time: time + int(0, 4) / 4, ...(random() < 0.3 && { run: undefined }) };
  };
  const scrapped = () => {
    const { machine: _, ...event } = soonAfterStart('scrapped');
    const route = shop.products[shop.jobs.find(({ id }) => id === event.job).product];
    const { position } = route.steps.find(({ name }) => name === event.step);
    const from = pick(route.steps.filter(({ name }) => stepsFedBy(route, name).has(position))).name;
    return { ...event, time: event.time + int(0, 6), ...(random() < 0.5 && { from }), reason: 'crack' };
  };
  const makers = [
    () => soonAfterStart('paused'),
    scrapped,
    () => ({
      type: 'amended',
      order: {
        id: orderId(),
        ...pick([{ quantity: int(1, 3) }, { due: int(5, 50), priority: 2 }, { release: int(0, 30) }]),
      },
    }),
    () => ({
      type: 'announced',
      machine: machine(),
      at: int(0, 2 * latest),
      for: int(1, 4),
      reason: 'service',
    }),
    () => ({
      type: 'ordered',
      order: {
        id: `new${int(1, 2)}`,
        product: pick(scenario.orders).product,
        lotSize: int(1, 2),
        after: random() < 0.3 ? [orderId()] : undefined,
      },
    }),
    () => (random() < 0.4 ? { type: 'cancelled', order: orderId() } : soonAfterStart('paused')),
    () => ({ type: pick(['started', 'finished']), machine: machine(), ...anyRun(), by: 'Ann' }),
    () => ({ type: 'arrived', ...anyRun() }),
    () => ({ type: pick(['down', 'up']), machine: machine(), data: { code: int(1, 9) } }),
    () => ({
      type: 'status',
      machine: machine(),
      status: pick(['idle', 'working', 'setup', 'off', 'unknown']),
    }),
  ];
  for (let count = 0; count < extras; count++)
    events.push({
      id: `x${count}`,
      time: int(0, 2 * latest) / 2,
      ...makers[(seed + count) % makers.length](),
    });
  return JSON.parse(JSON.stringify(events));
}
