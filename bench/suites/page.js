import { serve } from '../../dist/js/index.js';
import { launchChromium } from '../../test/support/chromium.js';
import { median, record, report, sized, withSpread } from '../measure.js';
import { reelLevel } from '../shops.js';

export const about = 'the control room in Chromium, on loopback and with nothing cached';

const VISITS = sized(5, 1);

/** Runs in the page. `painted` gives the time after the frame that shows the latest change. */
function watch(selector) {
  window.painted = () =>
    new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(performance.now()))));
  window.shown = new Promise((done) => {
    const observer = new MutationObserver(() => {
      if (!document.querySelector(selector)) return;
      observer.disconnect();
      done(window.painted());
    });
    observer.observe(document, { childList: true, subtree: true });
  });
}

/** Runs in the page: zooms all the way in and out again, and gives each redraw's milliseconds. */
async function zoom() {
  const times = [];
  for (const name of [...Array(7).fill('Zoom in'), ...Array(7).fill('Zoom out')]) {
    const before = document.querySelector('.gantt svg').innerHTML;
    const start = await window.painted();
    document.querySelector(`[aria-label="${name}"]`).click();
    times.push((await window.painted()) - start);
    if (document.querySelector('.gantt svg').innerHTML === before)
      throw new Error(`${name} drew nothing new`);
  }
  return times;
}

/** Serves a scenario, and gives what `measure` finds on each of several first visits. */
async function visits(browser, scenario, view, selector, measure) {
  const twin = await serve({ scenario, rule: 'fifo', paused: true, port: 0 });
  try {
    // The first forecast would otherwise compete with the first visit.
    while (!(await (await fetch(`${twin.url}/api/state`)).json()).state.forecast)
      await new Promise((done) => setTimeout(done, 100));
    const found = [];
    for (let visit = 0; visit < VISITS; visit++) {
      const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
      await page.addInitScript(watch, selector);
      // Chromium is busy for a while with a new window, which a user has open already.
      await page.waitForTimeout(2000);
      await page.goto(`${twin.url}/#${view}`);
      found.push({ shown: await page.evaluate(() => window.shown), ...(await measure?.(page)) });
      await page.close();
    }
    return found;
  } finally {
    await twin.close();
  }
}

function within(label, times, most) {
  record(label, median(times));
  report(label, withSpread(times, 0), `at most ${most}`, median(times) <= most);
}

export async function run() {
  const browser = await launchChromium();
  try {
    const floor = await visits(browser, 'five-piles', 'floor', 'main:has(.machine) .gantt .bars');
    within(
      'ms from navigation to the whole floor, five piles',
      floor.map(({ shown }) => shown),
      1000,
    );

    const large = await visits(
      browser,
      reelLevel(100),
      'gantt',
      '[aria-label*="15,300 runs"] .bars',
      async (page) => {
        const byMachine = await page.evaluate(zoom);
        await page.getByRole('button', { name: 'By pile' }).click();
        return { byMachine, byPile: await page.evaluate(zoom) };
      },
    );
    within(
      'ms from navigation to a Gantt chart of 15,300 runs',
      large.map(({ shown }) => shown),
      1000,
    );
    within(
      'ms for the slowest of 14 zooms, by machine',
      large.map(({ byMachine }) => Math.max(...byMachine)),
      100,
    );
    within(
      'ms for the slowest of 14 zooms, by pile',
      large.map(({ byPile }) => Math.max(...byPile)),
      100,
    );
  } finally {
    await browser.close();
  }
}
