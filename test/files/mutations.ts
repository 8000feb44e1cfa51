import { readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fit } from '../../src/api/fit.js';
import { loadPlan, loadShop, loadSituation } from '../../src/files/load.js';
import { compileShop } from '../../src/shop/compile/shop.js';
import { InputError } from '../../src/shop/input/errors.js';
import { smallScenario } from '../support/shops.js';
import { rawWorkbook, write } from './support.js';

const scenario = smallScenario([{ step: 'cut', time: { m1: 2, m2: 3 }, slack: { uniform: [0, 1] } }], {
  start: '2027-03-01T06:00',
  shifts: [{ machines: 'm1', from: '06:00', to: '22:00' }],
});
const shop = compileShop(scenario);
const RUNS = 'job,step,run,machine,start,end\na,cut,1,m1,2027-03-01 06:00,2027-03-01 08:00\n';
const EVENTS = ['started', 'down', 'up', 'finished']
  .map((type, time) =>
    JSON.stringify({
      id: type,
      time,
      type,
      machine: 'm1',
      ...(type.length > 4 && { job: 'a', step: 'cut' }),
    }),
  )
  .join('\n');
const row = (number, ...cells) =>
  `<row r="${number}">${cells.map((cell, column) => `<c r="${'ABCD'[column]}${number}" ${cell === 2.5 ? 's="0"' : 't="str"'}><v>${cell}</v></c>`).join('')}</row>`;
const SHEET = `<sheetData>${row(1, 'product', 'step', 'm1', 'm2')}${row(2, 'p', 'cut', 2.5, '-')}</sheetData><mergeCell ref="A2:A3"/>`;

const asPlan = (file) => loadPlan({ shop }, file);
const asWorkDone = (file) => loadSituation(shop, file);
const asHistory = (history) => fit({ history, scenario });

const SAMPLES = [
  [
    's.yaml',
    'version: 1\nmachines: &all [m1, m2]\ngroups: { g: *all }\nproducts:\n  p:\n    - { step: cut, time: { g: 2 } }\norders:\n  - id: a\n    product: p\n    due: 2027/03/01\n',
    loadShop,
  ],
  ['s.json', JSON.stringify(scenario), loadShop],
  ['s.fjs', '2 3 1.5\n2 2 1 3 2 0 1 1 5\n1 1 2 7\n', loadShop],
  [
    'long.csv',
    'product,step,machine,time (min),slack,gives,runs\np,cut,"m1-m3",5.4,normal 1 0.2,reels: 2,2\n',
    loadShop,
  ],
  ['wide.csv', 'product;step;m1;m2\np;cut;5,4;-\n;weld;1:30;2\n', loadShop],
  ['packed.xlsx', readFileSync('scenarios/template.xlsx'), loadShop],
  [
    'cells.xlsx',
    SHEET,
    loadShop,
    (xml) => rawWorkbook(xml, { styles: '<cellXfs><xf numFmtId="46"/></cellXfs>' }),
  ],
  ['plan.json', '{"version":1,"operations":[{"job":"a","step":"cut","machine":"m1","start":0}]}', asPlan],
  ['plan.csv', RUNS, asPlan],
  ['done.csv', RUNS, asWorkDone],
  ['done.jsonl', EVENTS, asWorkDone],
  ['history.csv', RUNS, asHistory],
  ['history.jsonl', EVENTS, asHistory],
];

const TOKENS = [
  ...'\0\n\t "\',;:-.#*&[]{}<>/0',
  '9999999',
  '1e999',
  'null',
  '__proto__',
  'constructor',
  '\xff\xfe',
  '\xba\xb8',
  '<<: ',
  '? ',
  '!!set ',
  '03/04/27',
];
const mutation = fc.record({
  at: fc.nat(9999).map((at) => at / 1e4),
  cut: fc.constantFrom(0, 0, 1, 2, 9, 1e9),
  put: fc.constantFrom('', '', ...TOKENS),
});

function mutated(sample, mutations) {
  let text = Buffer.from(sample).toString('latin1');
  for (const { at, cut, put } of mutations) {
    const index = Math.floor(at * text.length);
    text = text.slice(0, index) + put + text.slice(index + cut);
  }
  return Buffer.from(text, 'latin1');
}

export function testMutations(numRuns, seed) {
  test.each(SAMPLES.map((sample) => [sample[0], sample]))(
    'any mutation of %s loads, or gets an error that names the file',
    async (name, [, sample, load, pack = (bytes) => bytes]) => {
      const [file] = write({ [name]: pack(sample) });
      await load(file);
      const property = fc.asyncProperty(
        fc.array(fc.noBias(mutation), { minLength: 1, maxLength: 3 }),
        async (mutations) => {
          writeFileSync(file, pack(mutated(sample, mutations)));
          await load(file).catch((error) => {
            if (!(error instanceof InputError)) throw error;
            expect(error.message).toContain(name);
            expect(error.message).not.toMatch(/undefined|\[object|Cannot read prop/);
          });
        },
      );
      await fc.assert(property, { numRuns, seed });
    },
  );
}
