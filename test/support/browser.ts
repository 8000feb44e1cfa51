import axe from 'axe-core';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchChromium } from './chromium.js';
import { spawnTwin } from './twin.js';

const PATIENCE = 60_000;

export const eventually = (read) => expect.poll(read, { timeout: PATIENCE });

/** The built `serve`, on a free port unless the flags name one. */
export const serveCommand = (...args) => spawnTwin(['--port', '0', ...args]);

/** One Chromium for a test file. Each `visit` is a new user, whose test fails on any console error. */
export function useChromium() {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());

  return async function visit(url, options = {}) {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, ...options });
    page.setDefaultTimeout(PATIENCE);
    const errors = [];
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    page.on('pageerror', (error) => errors.push(error.stack));
    page.on('dialog', (dialog) => errors.push(`a script ran: ${dialog.message()}`) && dialog.dismiss());
    page.on('request', (request) => {
      if (
        !request
          .url()
          .replace(/^blob:/, '')
          .startsWith(url.split(/[#?]/)[0])
      )
        errors.push(`loaded ${request.url()}`);
    });
    const user = userOf(page);
    let excused = /^$/;
    onTestFinished(async () => {
      await page.close();
      expect(errors.filter((error) => !excused.test(error))).toEqual([]);
    });
    await page.goto(url);
    /** Chromium itself logs every request that is refused, so a test that causes one says so. */
    const expectRefusals = (pattern) => {
      excused = pattern;
    };
    return { ...user, expectRefusals };
  };
}

function userOf(page) {
  const button = (name) => page.getByRole('button', { name, exact: true });
  return {
    page,
    button,
    press: (name) => button(name).click(),
    goTo: (name) => page.getByRole('link', { name, exact: true }).click(),
    sees: (text) => page.getByText(text).filter({ visible: true }).first().waitFor(),
    machine: (id) => page.locator('.machine').filter({ has: page.getByText(id, { exact: true }) }),
    /** The large figure under a heading such as "Clock". */
    figure: (name) => page.locator(`dt:text-is("${name}"):visible + dd`).innerText(),
    cells: async (table) =>
      (await page.getByRole('region', { name: table }).locator('tbody tr').allInnerTexts()).map((row) =>
        row.split('\t').map((cell) => cell.trim()),
      ),

    /** No serious axe-core finding, and nothing wider than the window, in light and in dark. */
    async expectAccessible() {
      await page.evaluate(axe.source);
      for (const colorScheme of ['dark', 'light']) {
        await page.emulateMedia({ colorScheme });
        const { violations, passes } = await page.evaluate('axe.run()');
        const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
        expect(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`)).toEqual(
          [],
        );
        expect(passes.map(({ id }) => id)).toContain('color-contrast');
      }
      expect(
        await page.evaluate(() => document.documentElement.scrollWidth - innerWidth),
      ).toBeLessThanOrEqual(0);
    },
  };
}
