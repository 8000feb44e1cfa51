import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { token } from '../../src/index.js';
import { eventually, serveCommand, useChromium } from '../support/browser.js';
import { piletwin, scratchFolder } from '../support/cli.js';
import { bundledScenario, smallScenario } from '../support/shops.js';

const visit = useChromium();
const TABLET = { viewport: { width: 768, height: 1024 }, hasTouch: true, isMobile: true };

function saved(scenario) {
  const file = join(scratchFolder(), 'shop.json');
  writeFileSync(file, JSON.stringify(scenario));
  return file;
}

test('a shift lead reports on a tablet, takes a tap back, and looks back', async () => {
  const start = new Date(Date.now() - 3 * 3_600_000).toISOString();
  const twin = await serveCommand(
    saved({ ...bundledScenario('five-piles'), start }),
    '--live',
    '--rule',
    'fifo',
  );
  const { page, button, sees, machine, expectAccessible } = await visit(twin.url, TABLET);
  const report = async (id, what, status) => {
    await machine(id).tap();
    await button(what).tap();
    await eventually(() => machine(id).innerText()).toMatch(status);
  };
  await sees('no event yet');
  await report('m1', 'Started j1 splice', /working\s+j1\s+splice/i);
  await sees('following the wall clock');
  const { m1 } = (await twin.state()).machines;
  expect(m1).toMatchObject({ status: 'working', job: 'j1', step: 'splice' });
  expect(m1.start).toBeCloseTo(3, 0);

  await report('m1', 'Broke down', /down/i);
  await report('m1', 'Repaired', /working/i);
  await report('m1', 'Finished j1 splice', /idle/i);
  await button('Undo: m1 finished j1 splice').tap();
  await eventually(() => machine('m1').innerText()).toMatch(/working\s+j1\s+splice/i);
  await report('m1', 'Paused j1 splice', /idle/i);
  await report('m1', 'Started j1 splice', /working/i);
  await machine('m1').tap();
  await page.getByLabel('Reason').fill('cracked plate');
  await button('Scrapped j1 splice').tap();
  await sees('j1 splice was scrapped');
  expect((await twin.get('/api/events')).body[0]).toMatchObject({
    type: 'scrapped',
    reason: 'cracked plate',
  });
  await report('m1', 'Started j1 splice', /working/i);
  await report('m2', 'Broke down', /down/i);
  await button('Undo').tap();
  await eventually(() => machine('m2').innerText()).toMatch(/unknown/i);

  await machine('m10').tap();
  await page.getByLabel('Another run').selectOption({ label: 'j3 circ-weld' });
  await expectAccessible();
  await button('Started this one').tap();
  await eventually(async () => (await twin.state()).anomalies.length).toBeGreaterThan(0);
  await sees((await twin.state()).anomalies[0].reason);
  await expectAccessible();

  await button('−1 h').tap();
  await eventually(() => machine('m1').innerText()).toMatch(/unknown/i);
  await button('Back to now').tap();
  await eventually(() => machine('m1').innerText()).toMatch(/working/i);
});

test('the page says that the server is gone, and catches up after its restart', async () => {
  const flags = ['five-piles', '--live', '--rule', 'fifo', '--data', scratchFolder()];
  const splice = { machine: 'm1', job: 'j1', step: 'splice' };
  const first = await serveCommand(...flags);
  const { page, sees, machine, figure, expectAccessible, expectRefusals } = await visit(first.url);
  await first.post('/api/events', { id: '1', time: 1, type: 'started', ...splice });
  await eventually(() => machine('m1').innerText()).toMatch(/working/i);

  expectRefusals(/net::ERR_(CONNECTION_|EMPTY_RESPONSE|SOCKET_NOT_CONNECTED)/);
  first.kill('SIGKILL');
  await first.ended;
  await sees('Disconnected from the server');
  expect(await machine('m1').innerText()).toMatch(/working/i);
  await expectAccessible();

  const second = await serveCommand(...flags, '--port', new URL(first.url).port);
  await second.post('/api/events', { id: '2', time: 6.5, type: 'finished', ...splice });
  await eventually(() => figure('Clock')).toBe('6.5 h');
  expect(await machine('m1').innerText()).toMatch(/idle/i);
  expect(await page.getByText('Disconnected').count()).toBe(0);

  await second.post('/api/events', {
    id: '3',
    time: 7,
    type: 'ordered',
    order: { id: 'rush', product: 'OWTSPP-2' },
  });
  await eventually(() => figure('Piles done')).toBe('0 of 6');
});

test('a what-if on a live shop changes nothing until its plan is adopted', async () => {
  const twin = await serveCommand('five-piles', '--live');
  const { page, press, goTo, sees } = await visit(twin.url);
  const cutters = async () =>
    (await twin.get('/api/plan')).body.operations
      .filter(({ step }) => step === 'cut')
      .map(({ machine }) => machine);
  await goTo('What-if');
  await press('m7');
  await page.getByLabel('For (h)').fill('200');
  await press('Compare recoveries');
  await sees('With m7 down for 200.0 h');
  expect(await cutters()).toContain('m7');
  await page.getByRole('group', { name: 'reroute' }).getByRole('button', { name: 'Adopt this plan' }).click();
  await sees('The reroute plan is now in force');
  expect(await cutters()).toEqual(Array(5).fill('m6'));
});

test('an alert leads to the choices for the breakdown under way, and a wrong date is taken back', async () => {
  const start = new Date(Date.now() - 2 * 3_600_000).toISOString();
  const scenario = { ...bundledScenario('five-piles'), start };
  scenario.orders[0].due = 70;
  const twin = await serveCommand(saved(scenario), '--live', '--clock', 'events', '--rule', 'fifo');
  const { page, press, sees, expectAccessible } = await visit(twin.url);
  const alerts = page.getByRole('region', { name: 'Alerts' });
  await twin.post(
    '/api/events',
    ['m8', 'm9'].map((machine) => ({ id: machine, time: 2, type: 'down', machine, for: 100 })),
  );
  await alerts.getByRole('button', { name: 'See the choices' }).first().click();
  await sees(/With m[89] still down until /);
  await sees('If nothing is done, j1 (100%) may be late.');
  await expectAccessible();

  await twin.post('/api/events', { id: 'typo', time: 8762, type: 'up', machine: 'm1' });
  await press('Take that event back');
  await eventually(async () => (await twin.state()).time).toBeLessThan(3);
  const retraction = (await twin.get('/api/events')).body.find(({ type }) => type === 'retracted');
  expect(retraction.time).toBeCloseTo(2, 0);
});

test('the record shows the pace, the promises and the effectiveness, and outlives the sale of a machine', async () => {
  const scenario = smallScenario([{ step: 'cut', time: { m1: 4 } }], { orders: [{ id: 'a', product: 'p' }] });
  const twin = await serveCommand(saved(scenario), '--live', '--rule', 'fifo');
  const { page, goTo, sees, figure, cells, machine, expectAccessible } = await visit(`${twin.url}/#record`);
  const cut = { machine: 'm1', job: 'a', step: 'cut' };
  await twin.post('/api/events', { id: '1', time: 0, type: 'started', ...cut });
  await sees('What was promised');
  await twin.post('/api/events', [
    { id: '2', time: 1, type: 'down', machine: 'm1', reason: 'torch' },
    { id: '3', time: 4, type: 'up', machine: 'm1' },
    { id: '4', time: 8, type: 'finished', ...cut },
  ]);
  // Of 8 h it worked for 5, on work that should take 4. The pile was promised for hour 4.
  await eventually(async () => (await cells('Effectiveness of each machine'))[0]).toEqual([
    'm1',
    '63%',
    '80%',
    '100%',
    '50%',
  ]);
  expect(await cells('Downtime')).toEqual([['m1', 'torch', '3.0 h']]);
  await eventually(() => figure('Promises held')).toBe('0%');
  await expectAccessible();

  await goTo('Floor');
  await machine('m2').waitFor();
  await twin.put('/api/scenario', { ...scenario, machines: ['m1'] });
  await eventually(() => page.locator('.machine strong').allInnerTexts()).toEqual(['m1']);
});

test('the page asks for the token, and stays signed in', async () => {
  const twin = await serveCommand('five-piles', '--rule', 'fifo', '--token', 'open-sesame');
  const { page, press, sees, machine, expectAccessible, expectRefusals } = await visit(twin.url);
  expectRefusals(/status of 401/);
  await page.getByLabel('Token').fill('wrong');
  await press('Sign in');
  await sees('that is not the token');
  await expectAccessible();
  await page.getByLabel('Token').fill('open-sesame');
  await page.keyboard.press('Enter');
  await machine('m1').waitFor();
  await page.reload();
  await machine('m1').waitFor();
});

test("a wall display's token is offered nothing that steers", async () => {
  const tokens = join(scratchFolder(), 'tokens.json');
  const wall = await token({ name: 'wall', role: 'view', tokens });
  const twin = await serveCommand('five-piles', '--rule', 'fifo', '--paused', '--tokens', tokens);
  const { page, press, sees, machine, expectRefusals } = await visit(`${twin.url}/#risk`);
  expectRefusals(/status of 401/);
  await page.getByLabel('Token').fill(wall.token);
  await press('Sign in');
  await sees('Plan against actual');
  expect(await page.getByRole('navigation').getByRole('link').allInnerTexts()).toEqual(['Floor', 'Gantt']);
  expect(await page.getByRole('button', { name: /Play|Step|Reset|Open a shop/ }).count()).toBe(0);
  expect(await machine('m1').getAttribute('aria-disabled')).toBe('true');
});

const MARKUP = '<img src=x onerror=alert(1)>';
const hostile = {
  version: 1,
  name: `</title>${MARKUP}`,
  machines: [MARKUP, '__proto__', 'a/b~1'],
  products: {
    [MARKUP]: [
      { step: MARKUP, time: { [MARKUP]: 4 }, slack: { uniform: [0, 1] } },
      { step: 'constructor', time: { ['__proto__']: 2, 'a/b~1': 3 } },
    ],
  },
  orders: [
    { id: MARKUP, product: MARKUP, due: 7 },
    { id: '__proto__', product: MARKUP },
  ],
};

test('names stay text in every view, and in a tooltip', async () => {
  const twin = await serveCommand(saved(hostile), '--rule', 'fifo', '--paused', '--nominal');
  const { page, press, goTo, sees, machine, expectAccessible } = await visit(twin.url, {
    viewport: TABLET.viewport,
  });
  await eventually(() => machine(MARKUP).first().innerText()).toMatch(/working/i);
  await page.getByRole('application').press('ArrowRight');
  await eventually(() => page.getByRole('tooltip').innerText()).toContain(`${MARKUP} ${MARKUP} on ${MARKUP}`);
  await press('Step');
  await eventually(() => page.locator('.machine.working strong').allInnerTexts()).toEqual([
    MARKUP,
    '__proto__',
  ]);
  await expectAccessible();

  await machine(MARKUP).first().click();
  await sees(`With ${MARKUP} down for 8.0 h`);
  await press('Sweep all machines');
  await sees(`does most harm on ${MARKUP}`);
  await expectAccessible();
  await goTo('Risk');
  await sees('can be promised at 90%');
  await goTo('Plans');
  await press('Optimize');
  await sees('The chosen plan beside the baseline');
  expect(await page.locator('img[onerror]').count()).toBe(0);
});

test.for([
  ['simulate'],
  ['validate', '--rule', 'fifo', '--replications', '50'],
  ['schedule', '--evaluations', '500', '--replications', '50'],
  ['optimize', '--evaluations', '500', '--robust', '--replications', '50'],
  ['whatif', '--rule', 'fifo', '--down', `${MARKUP}@1+8`, '--sweep', '--replications', '5'],
])('the report of %s stands alone, and names stay text in it', async ([command, ...flags]) => {
  const file = join(scratchFolder(), 'report.html');
  expect(await piletwin([command, saved(hostile), ...flags, '--report', file])).toMatchObject({
    status: 0,
    stderr: '',
  });
  const { page, sees, expectAccessible } = await visit(pathToFileURL(file).href);
  expect(await page.getByRole('heading', { level: 1 }).innerText()).toBe(hostile.name);
  await sees('Disjunctive graph');
  expect(await page.locator('img, script').count()).toBe(0);
  await expectAccessible();
});
