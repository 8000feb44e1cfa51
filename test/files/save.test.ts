import {
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import readXlsxFile from 'read-excel-file/node';
import { describe, expect, test } from 'vitest';
import { simulate } from '../../src/api/simulate.js';
import { saveFile } from '../../src/files/save.js';
import { scratchFolder } from '../support/cli.js';
import { smallScenario } from '../support/shops.js';
import { refusal, write } from './support.js';

describe('saving', () => {
  test('a failed write leaves the old file whole, and nothing beside it', async () => {
    const [file] = write({ 'plan.json': 'old' });
    const breaksHalfway = (async function* () {
      yield 'half';
      throw new Error('disk full');
    })();
    await expect(saveFile(file, breaksHalfway)).rejects.toThrow('disk full');
    expect([readFileSync(file, 'utf8'), readdirSync(dirname(file))]).toEqual(['old', ['plan.json']]);
  });

  test('a link stays a link, and a file keeps its mode', async () => {
    const [file] = write({ 'plan.json': 'old' });
    chmodSync(file, 0o600);
    symlinkSync(file, `${file}.link`);
    await saveFile(`${file}.link`, 'new');
    expect([
      readFileSync(file, 'utf8'),
      statSync(file).mode & 0o777,
      lstatSync(`${file}.link`).isSymbolicLink(),
    ]).toEqual(['new', 0o600, true]);
  });

  test.each([
    ['lost/plan.json', 'its folder does not exist'],
    ['a.txt/plan.json', 'part of its path is a file'],
    ['.', 'it is a folder'],
    ['plan.xls', 'only .xlsx and .csv'],
  ])('refuses %s', async (path, reason) => {
    expect((await refusal(saveFile(join(dirname(write({ 'a.txt': '' })[0]), path), '')))[0]).toContain(
      reason,
    );
  });
});

describe('plans in spreadsheets', () => {
  const machines = ['=1+1', 'a/b', 'A/B', '焊机1', 'Plan'];
  const awkward = {
    version: 1,
    // The clocks go back within the plan, so an hour comes twice.
    start: '2027-10-31T00:00',
    timeZone: 'Europe/Copenhagen',
    machines,
    groups: { any: machines },
    crews: { operators: 4 },
    products: {
      p: [
        { step: '-cut', runs: 2, time: { any: '1001 s' }, needs: { operators: 1 } },
        { step: 'mark, "twice"\nover', time: { any: 0 } },
        { step: '_x0041_', time: { any: 1.1 }, needs: { operators: 2 } },
      ],
    },
    orders: ['007', '7', '=1+1', "'=x", '@a', '__proto__', 'constructor', ' padded ', 'Total'].map((id) => ({
      id,
      product: 'p',
    })),
  };

  test.each(['csv', 'xlsx'])('a plan sent out to %s and read back replays identically', async (format) => {
    for (const scenario of [awkward, 'five-piles']) {
      const out = join(scratchFolder(), `plan.${format}`);
      const { operations } = await simulate({ scenario, nominal: true, out });
      for (const options of [{ nominal: true }, { nominal: true, hold: true }, { seed: 3 }]) {
        const direct = await simulate({ scenario, plan: { version: 1, operations }, ...options });
        expect(await simulate({ scenario, plan: out, ...options })).toEqual(direct);
      }
    }
  });

  test('a wait on purpose survives the trip', async () => {
    const scenario = smallScenario([{ step: 'cut', time: { m1: 2 } }]);
    const out = join(scratchFolder(), 'plan.csv');
    await simulate({
      scenario,
      out,
      plan: { version: 1, operations: [{ job: 'a', step: 'cut', machine: 'm1', start: 5, notBefore: 5 }] },
    });
    expect((await simulate({ scenario, plan: out })).objectives.makespan).toBe(7);
  });

  test('text stays text, dates are dates, and each machine has its work list', async () => {
    const [csv, xlsx] = ['csv', 'xlsx'].map((format) => join(scratchFolder(), `plan.${format}`));
    const scenario = { ...awkward, crews: { operators: 9 } };
    for (const out of [csv, xlsx]) await simulate({ scenario, nominal: true, out });
    const text = readFileSync(csv, 'utf8');
    expect(text.split('\r\n')[1]).toBe("'=1+1,007,p,'-cut,1,2027-10-31 00:00:00,2027-10-31 00:16:41,0.278,1");
    expect(text).not.toMatch(/(^|,)"?[=+@-]/m);

    const sheets = await readXlsxFile(xlsx);
    expect(sheets.map(({ sheet }) => sheet)).toEqual([
      'Plan',
      'Summary',
      'Jobs',
      'Machines',
      'Crews',
      '=1+1',
      'a_b',
      'A_B (2)',
      '焊机1',
      'Plan (2)',
    ]);
    expect(sheets[0].data[1].slice(0, 6)).toEqual([
      '=1+1',
      '007',
      'p',
      '-cut',
      1,
      new Date('2027-10-31T00:00Z'),
    ]);
    expect(sheets[5].data.slice(2)).toEqual(
      sheets[0].data.filter(([machine]) => machine === '=1+1').map((row) => row.slice(1)),
    );
  });

  test('an edit in the sheet changes the plan, and a bad one is refused by its line', async () => {
    const scenario = smallScenario([{ step: 'cut', time: { m1: 2, m2: 3 } }]);
    const out = join(scratchFolder(), 'plan.csv');
    await simulate({ scenario, out });
    const text = readFileSync(out, 'utf8');
    writeFileSync(out, text.replace('m1', 'm2'));
    expect((await simulate({ scenario, plan: out })).objectives.makespan).toBe(3);
    writeFileSync(out, text.replace('m1', 'm3'));
    expect((await refusal(simulate({ scenario, plan: out })))[0]).toMatch(
      /^plan.csv:2: machine: unknown machine "m3"/,
    );
  });
});
