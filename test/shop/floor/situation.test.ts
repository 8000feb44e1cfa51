import { describe, expect, it } from 'vitest';
import { compileShop } from '../../../src/shop/compile/shop.js';
import { emptyFloor, fold, rulesOf } from '../../../src/shop/floor/fold.js';
import { standingEvents } from '../../../src/shop/floor/situation.js';
import { snapshotOf } from '../../../src/shop/floor/to-snapshot.js';
import { EventWriter } from '../../../src/sim/events/event-writer.js';
import { kernelFor } from '../../../src/sim/experiment.js';
import { ALL_FEATURES, randomScenario } from '../../support/random-shops.js';
import { shuffled } from '../../support/twin.js';

const SHOPS = 12;

/** Stops a seeded simulation at several moments, and gives its own snapshot beside the one from its events. */
function* stops(seed, features) {
  const shop = compileShop(randomScenario(seed, { features }));
  const events = [];
  const observer = new EventWriter(shop, (event) => events.push(event));
  const kernel = kernelFor({ shop, dispatch: { rule: 'fifo' } }, { seed, observer });
  kernel.begin();
  for (let time = 0; kernel.ledger.unfinished > 0; time += 9e5 * (2 + Math.floor(time / 4e6))) {
    kernel.runUntil(time);
    const standing = standingEvents(shop, shuffled(events, seed));
    const floor = fold(rulesOf(shop), emptyFloor(shop, 'idle'), standing, kernel.now);
    yield { shop, floor, own: kernel.snapshot(), folded: snapshotOf(shop, floor) };
  }
}

describe('a snapshot folded from shuffled events', () => {
  it("has the kernel's runs, progress and hours, and no anomalies", () => {
    const visible = ({ failures, machines, ...runs }) =>
      JSON.stringify({ ...runs, machines: machines.map(({ downUntil, ...machine }) => machine) });
    for (let seed = 1; seed <= SHOPS; seed++) {
      for (const { floor, own, folded } of stops(seed, ALL_FEATURES)) {
        expect(visible(folded), `shop ${seed}`).toBe(visible(own));
        expect(floor.anomalies, `shop ${seed}`).toEqual([]);
      }
    }
  });

  it("continues as the kernel's own does, where events tell which clock failed", () => {
    const features = ALL_FEATURES.filter((name) => name !== 'calendarFailures');
    let compared = 0;
    for (let seed = 1; seed <= SHOPS; seed++) {
      for (const { shop, own, folded } of stops(seed, features)) {
        const stoppable = [...shop.failures, ...new Map(shop.outages.map((o) => [o.machine, o])).values()];
        if (new Set(stoppable.map(({ machine }) => machine)).size < stoppable.length) break;
        const ends = (from) => [
          ...kernelFor({ shop, from, dispatch: { rule: 'fifo' } }, { seed: 7 }).run().end,
        ];
        expect(ends(folded), `shop ${seed} at ${own.time}`).toEqual(ends(own));
        compared++;
      }
    }
    expect(compared).toBeGreaterThan(SHOPS);
  });
});
