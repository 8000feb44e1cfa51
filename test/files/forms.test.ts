import { describe, expect, test } from 'vitest';
import { loadShop } from '../../src/files/load.js';
import { imported, rawWorkbook, refusal, workbook, write } from './support.js';

const routing = (machine = 'm1') => `product,step,machine,time\npile,cut,${machine},5.4\npile,weld,m2,1.5\n`;
const stepsWith = (machine = 'm1') => [
  { step: 'cut', time: { [machine]: 5.4 } },
  { step: 'weld', time: { m2: 1.5 } },
];
const stepsIn = async (content, options, name = 'r.csv') =>
  (await imported({ [name]: content }, options)).scenario.products.pile;

describe('encodings, in every reader', () => {
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  const legacy = (name, bytes) => (text) => Buffer.from(text.replaceAll(name, bytes), 'latin1');
  test.each([
    ['UTF-8', '焊机1', Buffer.from],
    ['a byte-order mark', '焊机1', (text) => `\ufeff${text}`],
    ['UTF-16', '焊机1', (text) => utf16(`\ufeff${text}`)],
    ['big-endian UTF-16', '焊机1', (text) => utf16(`\ufeff${text}`).swap16()],
    ['UTF-16 with no mark', '焊机1', utf16],
    ['GB18030', '焊机1', legacy('焊机', '\xba\xb8\xbb\xfa')],
    ['GB18030 beside a letter', 'A型', legacy('型', '\xd0\xcd')],
    ['Windows-1252', 'Säge €', legacy('€', '\x80')],
    ['Windows-1252 that is valid GB18030 too', 'Größe', (text) => Buffer.from(text, 'latin1')],
    ['decomposed accents', 'Säge', (text) => text.normalize('NFD')],
    ['CRLF', '007', (text) => text.replaceAll('\n', '\r\n')],
    ['CR', '__proto__', (text) => text.replaceAll('\n', '\r')],
  ])('%s', async (_, machine, save) => {
    const scenario = {
      version: 1,
      machines: [machine, 'm2'],
      products: { pile: stepsWith(machine) },
      orders: [],
    };
    const yaml = `version: 1\nmachines: [${machine}, m2]\norders: []\nproducts:\n  pile:\n  - { step: cut, time: { ${machine}: 5.4 } }\n  - { step: weld, time: { m2: 1.5 } }\n`;
    for (const file of write({
      's.yaml': save(yaml),
      's.json': save(JSON.stringify(scenario, null, 1)),
      's.csv': save(routing(machine)),
    })) {
      expect(JSON.stringify((await loadShop(file)).scenario.products)).toBe(
        JSON.stringify(scenario.products),
      );
    }
  });

  test('another code page needs its flag', async () => {
    const cyrillic = Buffer.from(routing('\xd1\xe2\xe0\xf0\xea\xe0'), 'latin1');
    expect((await refusal(stepsIn(cyrillic)))[0]).toMatch(/^r.csv:2: .*--encoding/);
    expect(await stepsIn(cyrillic, { encoding: 'windows-1251' })).toEqual(stepsWith('Сварка'));
  });
});

describe('tables', () => {
  test.each([
    ['semicolons and decimal commas', routing().replaceAll(',', ';').replaceAll('.', ',')],
    ['tabs and decimal commas', routing().replaceAll(',', '\t').replaceAll('.', ',')],
    ['quoted decimal commas', routing().replace(/(\d)\.(\d)/g, '"$1,$2"')],
    ["Excel's hint", `sep=|\n${routing().replaceAll(',', '|')}`],
    ['a title', `Product routings; week 9\nPrinted 2027-03-01,,,\n\n${routing()}`],
    ['empty rows', routing().replaceAll('\n', '\n,,,\n\n')],
    ['extra columns', 'Note,product,step,Cost,machine,time\n"a,\nb",pile,cut,12,m1,5.4\n,pile,weld,3,m2,1.5'],
    [
      'other headers, with units',
      ' PRODUCT ,Operation,Work Center,Time (min)\npile,cut,m1,324\npile,weld,m2,90',
    ],
    ['a unit after the name', 'product,step,machine,time_sec\npile,cut,m1,19440\npile,weld,m2,5400'],
    ['a row of units', 'product,step,machine,time\n,,,[min]\npile,cut,m1,324\npile,weld,m2,90'],
    ['durations as text', 'product,step,machine,time\npile,cut,m1,5:24:00\npile,weld,m2,1 h 30 min'],
    ['steps numbered out of order', 'product,seq,step,machine,time\npile,20,weld,m2,1.5\npile,10,cut,m1,5.4'],
    [
      'a column for each machine',
      'product,step,m1,m2,Weight (t),Remark\npile,cut,5.4,-,3,slow\npile,weld,,1.5,4,',
    ],
    ['the product only on its first row', 'product,step,m1,m2\npile,cut,5.4,–\n,weld,–,1.5'],
  ])('%s', async (_, text) => {
    expect(await stepsIn(text)).toEqual(stepsWith());
  });

  test('flags name the unit and the columns', async () => {
    const text = 'Teil,Vorgang,Platz,Zeit\npile,cut,m1,324\npile,weld,m2,90';
    expect((await refusal(stepsIn(text)))[0]).toMatch(/^r.csv:1: no column for product, step .*--columns/);
    const columns = { product: 'Teil', step: 'Vorgang', machine: 'platz', time: 'Zeit' };
    expect(await stepsIn(text, { columns, unit: 'min' })).toEqual(stepsWith());
  });

  test('1,250 is settled by its neighbors or by a flag, and never guessed', async () => {
    const timeBeside = async (other, options) =>
      (await stepsIn(`product;step;machine;time\npile;cut;m1;1,250\npile;weld;m2;${other}`, options))[0].time
        .m1;
    expect(await timeBeside('2,5')).toBe(1.25);
    expect(await timeBeside('2.5')).toBe(1250);
    expect(await timeBeside('2', { decimal: 'comma' })).toBe(1.25);
    expect((await refusal(timeBeside('2')))[0]).toMatch(/^r.csv:2: 1,250 may be 1250 .*--decimal/);
  });

  test('a decimal comma between commas is refused, not cut off', async () => {
    expect((await refusal(stepsIn(routing().replace('5.4', '5,4'))))[0]).toMatch(
      /^r.csv:2: more cells than the header/,
    );
  });

  test('an open quote is refused where it opens', async () => {
    expect((await refusal(stepsIn(routing().replace('weld', '"weld'))))[0]).toMatch(
      /^r.csv:3: a quote opens/,
    );
  });

  test('rows that are left out are listed', async () => {
    const { skipped, notes } = await imported({
      'r.csv': `${routing()}pile,cut,m1,5.4\nproduct,step,machine,time\npile,cut,m3,-\nTotal,,,6.9`,
    });
    expect(skipped.map(({ row, reason }) => [row, reason])).toEqual([
      [4, 'a repeat of row 2'],
      [5, 'the header again'],
      [6, 'no time, so the machine is not eligible'],
      [7, 'a total'],
    ]);
    expect(notes.at(-1)).toMatch(/^left out 4 rows/);
  });
});

describe('dates', () => {
  const dues = async (cells, options) => {
    const orders = `id;product;due\n${cells.map((cell, index) => `o${index};pile;${cell}`).join('\n')}`;
    return (await imported({ 'r.csv': routing(), 'o.csv': orders }, options)).scenario.orders.map(
      ({ due }) => due,
    );
  };

  test.each([
    '2027-03-01T18:00',
    '2027/03/01 18:00:00.000',
    '2027-3-1 6:00 PM',
    '01.03.2027 18:00',
    '1 March 2027 18:00',
    '01-Mar-27 18:00',
    'Mon, Mar 1, 2027, 6:00:00 pm',
    '2027年3月1日 下午6:00',
    '20270301T180000',
    '46447,75',
  ])('%s', async (cell) => {
    expect(await dues([cell])).toEqual(['2027-03-01T18:00']);
  });

  test('offsets, Unix times and hours', async () => {
    expect(await dues(['2027-03-01 18:00:00+01:00', '72', '3 d'])).toEqual(['2027-03-01T17:00Z', 72, 72]);
    expect(await dues([Date.UTC(2027, 2, 1) / 1000])).toEqual(['2027-03-01T00:00Z']);
  });

  test('03/04/2027 is settled by its neighbors or by a flag, and never guessed', async () => {
    expect((await dues(['03/04/2027', '13/04/2027']))[0]).toBe('2027-04-03T00:00');
    expect((await dues(['03/04/2027', '04/13/2027']))[0]).toBe('2027-03-04T00:00');
    expect(await dues(['03/04/2027'], { dateOrder: 'mdy' })).toEqual(['2027-03-04T00:00']);
    expect(await refusal(dues(['03/04/2027', '05/04/2027']))).toEqual([
      expect.stringMatching(/^o.csv:2: 03\/04\/2027 may have .*--date-order/),
    ]);
    expect((await refusal(dues(['13/04/2027', '04/13/2027'])))[0]).toMatch(/both orders/);
  });

  test.each(['2027-02-30 06:00', '2027-13-01', '2027-03-01 25:00', 'soon'])('refuses %s', async (cell) => {
    expect((await refusal(dues([cell])))[0]).toMatch(/^o.csv:2: due: cannot read/);
  });
});

describe('workbooks', () => {
  const header = ['Product', 'Step', 'Machine', 'Time'];

  test("Excel's dates, durations, padded numbers and merged cells", async () => {
    const { scenario } = await imported({
      'shop.xlsx': await workbook({
        Sheet1: [
          header,
          [
            { value: 'pile', rowSpan: 2 },
            'cut',
            { value: 7, format: '000' },
            { value: 29.5 / 24, format: '[h]:mm' },
          ],
          [null, 'weld', 'm2', { value: 1.5, format: '0.0 "h"' }],
        ],
        Sheet2: [
          ['Order', 'Product', 'Due'],
          [1001, 'pile', { value: new Date('2027-03-01T06:00Z'), format: 'dd/mm/yyyy' }],
        ],
        Sheet3: [
          ['Machine', 'Start', 'End'],
          ['m2', { value: 0.25, format: 'h:mm AM/PM' }, { value: 22 / 24, format: 'hh:mm' }],
        ],
      }),
    });
    expect(scenario.products.pile.map(({ time }) => time)).toEqual([{ '007': 29.5 }, { m2: 1.5 }]);
    expect(scenario.orders).toEqual([{ id: '1001', product: 'pile', due: '2027-03-01T06:00' }]);
    expect(scenario.shifts).toEqual([{ machines: 'm2', from: '06:00', to: '22:00' }]);
  });

  const text = (value) => `<c t="inlineStr"><is><r><t>${value}</t></r></is></c>`;
  const rows = (...list) =>
    `<sheetData>${list.map((cells) => `<row>${cells.join('')}</row>`).join('')}</sheetData>`;

  test('a broken or uncalculated formula is an error, not an empty cell', async () => {
    const sheet = rows(['product', 'step', 'm1', 'm2', 'm3'].map(text), [
      text('pile'),
      text('cut'),
      '<c t="e"><v>#REF!</v></c>',
      '<c><f>1+1</f></c>',
      '<c><f>1+2</f><v>3</v></c>',
    ]);
    expect(await refusal(stepsIn(rawWorkbook(sheet), {}, 'r.xlsx'))).toEqual([
      'r.xlsx Data!C2: m1: the formula here gives #REF!',
      'r.xlsx Data!D2: m2: the formula here gives #NOT-CALCULATED!',
    ]);
  });

  test('dates may count from 1904', async () => {
    const sheet = rows(['id', 'product', 'due'].map(text), [
      text('a&amp;&#x1F529;'),
      text('pile'),
      '<c s="1"><v>44985.25</v></c>',
    ]);
    const bytes = rawWorkbook(sheet, {
      properties: '<workbookPr date1904="1"/>',
      styles: '<cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs>',
    });
    expect((await imported({ 'r.csv': routing(), 'o.xlsx': bytes })).scenario.orders).toEqual([
      { id: 'a&🔩', product: 'pile', due: '2027-03-01T06:00' },
    ]);
  });

  test('an old .xls says what to do', async () => {
    expect((await refusal(stepsIn(Buffer.from('d0cf11e0a1b11ae1', 'hex'), {}, 'r.xls')))[0]).toMatch(
      /save it as a plain .xlsx/,
    );
  });
});
