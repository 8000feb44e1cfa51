import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { simulate } from '../../src/index.js';
import { eventually, serveCommand, useChromium } from '../support/browser.js';
import { piletwin, scratchFolder } from '../support/cli.js';

const visit = useChromium();
const fivePiles = (...flags) => serveCommand('five-piles', '--rule', 'fifo', '--paused', ...flags);

test('a run is stepped, watched to its end and reset', async () => {
  const twin = await fivePiles('--nominal');
  const { page, press, sees, machine, figure, cells, expectAccessible } = await visit(twin.url);
  await eventually(() => machine('m1').innerText()).toMatch(/working\s+j1\s+splice\s+5\.4 h left/i);
  await eventually(() => figure('Forecast finish')).toMatch(/\d h/);
  await sees('Plan against actual');
  await expectAccessible();

  await press('Step');
  await eventually(() => figure('Clock')).toBe('4.3 h');
  await eventually(() => machine('m6').innerText()).toMatch(/working\s+j2\s+cut/i);

  await page.getByLabel('Speed').selectOption('25');
  await press('Play');
  await eventually(() => figure('Piles done')).toBe('5 of 5');
  await eventually(() => figure('Finished')).toBe('49.1 h');
  expect((await cells('Progress of each pile'))[3].slice(2)).toEqual(['0', '1 of 1', '✓ 49.1 h']);

  await press('Reset');
  await eventually(() => figure('Piles done')).toBe('0 of 5');
});

test('the Gantt chart is read and zoomed by keyboard and by mouse', async () => {
  const twin = await fivePiles();
  const { page, press, sees, expectAccessible } = await visit(`${twin.url}/#gantt`);
  const [chart, tooltip] = [page.getByRole('application'), page.getByRole('tooltip')];
  const lastTick = () => chart.locator('.tick').last().textContent();
  await chart.press('ArrowRight');
  // The forecast adds the mean slack, four times 0.3 h, to the planned 5.4 h.
  await eventually(() => tooltip.innerText()).toMatch(
    /j1 splice on m1\s+0\.0 h to 6\.6 h[^$]*Ends 1\.2 h late/,
  );
  await chart.press('ArrowDown');
  await eventually(() => tooltip.innerText()).toContain('j2 splice on m2');
  await expectAccessible();

  const whole = Number.parseFloat(await lastTick());
  await chart.press('+');
  await eventually(async () => Number.parseFloat(await lastTick())).toBeLessThan(0.6 * whole);
  await press('Fit');
  await press('By pile');
  await sees('cut · m7');
  await page.getByText('cut · m7').first().hover({ force: true });
  await eventually(() => tooltip.innerText()).toMatch(/j\d cut on m7[^$]*Planned on m7/);
});

test('a search gives the front, the weights rank it, and its plan is downloaded and adopted', async () => {
  const twin = await fivePiles('--nominal', '--speed', '100', '--baseline', 'five-piles-empirical');
  const { page, press, goTo, sees, figure, cells, expectAccessible } = await visit(twin.url);
  await goTo('Plans');
  await press('Optimize');
  await sees('9 plans on the front');
  expect((await cells('Plans ranked by TOPSIS'))[0]).toEqual([
    'Plan 1',
    '1',
    '47.9',
    '182.7',
    '184.5',
    '0.670',
  ]);
  await sees(/Baseline.*57\.0 h/);
  await expectAccessible();

  await page.getByLabel('Total completion counts').fill('0');
  await eventually(async () => (await cells('Plans ranked by TOPSIS'))[0].slice(2, 4)).toEqual([
    '47.5',
    '181.4',
  ]);
  await sees(/Plan \d: 47\.5 h/);

  const folder = scratchFolder();
  for (const format of ['JSON', 'CSV', 'XLSX']) {
    const [download] = await Promise.all([page.waitForEvent('download'), press(`Download as ${format}`)]);
    const file = join(folder, download.suggestedFilename());
    await download.saveAs(file);
    expect(file.endsWith(format.toLowerCase())).toBe(true);
    const { stdout } = await piletwin(['simulate', 'five-piles', '--plan', file, '--nominal', '--json']);
    expect(JSON.parse(stdout).objectives).toMatchObject({ makespan: 47.5, totalLoad: 181.4 });
  }

  await press('Adopt and run from hour 0');
  await eventually(() => figure('Finished')).toBe('47.5 h');
  const { operations } = (await twin.get('/api/room/timeline')).body;
  const adopted = JSON.parse(readFileSync(join(folder, 'plan.json'), 'utf8')).operations;
  expect(new Set(operations)).toEqual(new Set(adopted));
});

test('a long search shows its progress, and stops with its best so far', async () => {
  const twin = await serveCommand('25-piles', '--rule', 'fifo', '--paused');
  const { page, press, sees } = await visit(`${twin.url}/#plans`);
  await page.getByLabel('Search for').selectOption('5 minutes');
  await press('Optimize');
  await sees(/plans tried; the shortest so far/);
  await press('Stop');
  await sees('The search was stopped, so these are its best so far');
  await sees('Baseline, the plan in force: 108.4 h');
});

test('risk shows the chance of a deadline', async () => {
  const twin = await fivePiles();
  const { page, press, goTo, sees, figure, cells, expectAccessible } = await visit(twin.url);
  await goTo('Risk');
  await eventually(() => figure('On paper')).toBe('49.1 h');
  // Pile 4 needs at least 51.9 h under the paper's slack, and pile 2 is done within 35 h.
  await page.getByLabel('Deadline').fill('51');
  await press('Work out the chances');
  await sees('deadline 51.0 h');
  expect(await figure('Chance on time')).toBe('0%');
  const piles = await cells('Completion of each pile');
  expect(piles[0].slice(0, 2)).toEqual(['j4', '0%']);
  expect(Object.fromEntries(piles).j2).toBe('100%');
  await expectAccessible();
});

test('a plan is made for the floor, set beside the rules, and adopted with its ranks and its pin', async () => {
  const folder = scratchFolder();
  const { operations } = await simulate({ scenario: 'working-plant', nominal: true });
  const pin = Object.assign(operations[20], { pinned: true });
  writeFileSync(join(folder, 'plan.json'), JSON.stringify({ version: 1, operations }));
  const twin = await serveCommand('working-plant', '--plan', join(folder, 'plan.json'), '--paused');
  const { page, press, sees, cells, expectAccessible } = await visit(`${twin.url}/#plans`);
  await page.getByLabel('Take').selectOption('2 seconds');
  await press('Make a plan');
  await sees('The new plan does better than the plan in force');
  await sees(/A finish by \w+ \d+ Mar \d\d:\d\d .* can be promised at 90%/);
  expect((await cells('The plan and the rules')).map(([name]) => name)).toEqual(
    expect.arrayContaining(['this plan', 'plan in force', 'edd', 'fifo']),
  );
  await expectAccessible();

  await press('Adopt this plan');
  await sees('The plan is followed by priority');
  await sees(/^pinned$/);
  const adopted = (await twin.get('/api/plan')).body;
  expect(adopted.follow).toBe('priority');
  expect(adopted.operations.filter(({ pinned }) => pinned)).toMatchObject([
    { job: pin.job, step: pin.step, run: pin.run, machine: pin.machine },
  ]);
});

test('a click on a machine compares the recoveries, and the breakdown is injected under the new plan', async () => {
  const twin = await serveCommand('five-piles', '--paused', '--nominal', '--speed', '100');
  const { page, press, sees, machine, figure, expectAccessible } = await visit(twin.url);
  await machine('m8').click();
  await sees('With m8 down for 8.0 h from hour 0.0');
  await press('Sweep all machines');
  await page.getByRole('button', { name: /of delay if m6 is down at 0\.0 h/ }).click();
  await sees('With m6 down for 8.0 h from hour 0.0');
  await expectAccessible();

  await page.getByLabel('For (h)').fill('200');
  await press('Compare recoveries');
  await sees('With m6 down for 200.0 h');
  const delays = await page.locator('.caption dt:text-is("Delay") + dd').allInnerTexts();
  expect(delays.map((delay) => Number.parseFloat(delay) > 100)).toEqual([true, false, false]);

  await page.getByRole('group', { name: 'replan' }).getByRole('button', { name: 'Inject and adopt' }).click();
  await eventually(() => figure('Piles done')).toBe('5 of 5');
  expect(Number.parseFloat(await figure('Clock'))).toBeLessThan(100);
  expect(await machine('m6').innerText()).toMatch(/down[^$]*until 200\.0 h/i);
  const { operations } = (await twin.get('/api/plan')).body;
  expect(operations.filter(({ step }) => step === 'cut').map(({ machine }) => machine)).toEqual(
    Array(5).fill('m7'),
  );
});

test('a bundled scenario is opened, and a workbook is dropped on the page', async () => {
  const twin = await fivePiles('--speed', '25');
  const { page, press, sees, cells, expectAccessible, expectRefusals } = await visit(twin.url);
  await press('Open a shop…');
  await expectAccessible();
  await press('Five piles, reel by reel');
  await sees('Opened Five piles, reel by reel');
  await eventually(async () => (await cells('Progress of each pile')).map((row) => row[3]).join()).toMatch(
    /[1-9]\d* of 17/,
  );

  const drop = (name, bytes) =>
    page.evaluate(
      ([name, bytes]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
        document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
      },
      [name, [...bytes]],
    );
  expectRefusals(/status of 422/);
  await drop('broken.yaml', Buffer.from('version: 1\nmachines: [m1]\nproducts: {}\nordres: []\n'));
  await sees(/That did not work: [^$]*broken\.yaml:4/);
  expect(await page.getByRole('heading', { level: 1 }).innerText()).toBe('Five piles, reel by reel');

  await drop('our plant.xlsx', readFileSync('scenarios/template.xlsx'));
  await eventually(async () => (await cells('Progress of each pile'))[0]?.[3]).toMatch(/of 1$/);
  expect(Object.keys((await twin.state()).jobs)).toHaveLength(5);
});
