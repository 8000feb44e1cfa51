import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { firstValueFrom, toArray } from 'rxjs';
import { parse } from 'yaml';
import * as library from '../../dist/js/index.js';
import { report, sized } from '../measure.js';

export const about = "the size of a live twin's journal; with --against, beside the other build's";
export const comparesBuilds = true;

const YEAR = 8760;
/** The working plant makes about one pile in this many hours. */
const HOURS_A_PILE = 105;
const BATCH = 1000;

const plant = parse(readFileSync(new URL('../../scenarios/working-plant.yaml', import.meta.url), 'utf8'));

const ordersOf = (count) =>
  Array.from({ length: count }, (_, k) => ({
    id: `p${k + 1}`,
    product: `OWTSPP-${1 + (k % 5)}`,
    release: k * HOURS_A_PILE,
  }));

const eventsOf = (scenario) => firstValueFrom(library.observe({ scenario, rule: 'fifo' }).pipe(toArray()));

/** The file's size after a clean stop. */
async function megabytesOf({ serve }, scenario, events) {
  const data = mkdtempSync(join(tmpdir(), 'piletwin-bench-'));
  try {
    const twin = await serve({ scenario, rule: 'fifo', live: true, data, port: 0 });
    try {
      for (let first = 0; first < events.length; first += BATCH) {
        const body = JSON.stringify(events.slice(first, first + BATCH));
        // A connection of its own, as the twin shares this thread and may drop one that it finds idle.
        const posted = request(`${twin.url}/api/events`, { method: 'POST', agent: false }).end(body);
        const [response] = await once(posted, 'response');
        const answer = await text(response);
        if (response.statusCode !== 200) throw new Error(answer);
      }
    } finally {
      await twin.close();
    }
    return statSync(join(data, 'journal.sqlite')).size / 1e6;
  } finally {
    rmSync(data, { recursive: true, force: true });
  }
}

async function measure(label, scenario, events, other) {
  const ours = await megabytesOf(library, scenario, events);
  report(label, `${ours.toFixed(1)} MB for ${events.length} events`);
  if (!other) return;
  const theirs = await megabytesOf(other.library, scenario, events);
  const figure = `${(ours / theirs).toFixed(2)} of ${theirs.toFixed(1)} MB`;
  report(`  beside ${other.name}`, figure, 'at most a third of format 1', ours <= theirs / 3);
}

export async function run({ other }) {
  const orders = ordersOf(sized(400, 40));
  const scenario = { ...plant, orders };
  const events = await eventsOf(scenario);
  const year = events.filter(({ time }) => time < YEAR);
  await measure(`a year of the working plant, with ${orders.length} piles listed`, scenario, year, other);

  await measure(`all ${orders.length} piles, listed`, scenario, events, other);

  const ordered = orders
    .slice(1)
    .map((order) => ({ id: order.id, time: order.release, type: 'ordered', order }));
  const all = [...ordered, ...events].sort((a, b) => a.time - b.time);
  await measure(
    `all ${orders.length} piles, each ordered by an event`,
    { ...plant, orders: orders.slice(0, 1) },
    all,
    other,
  );
}
