import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { compileShop } from '../../src/shop/compile/shop.js';

export const bundledScenario = (name) => parse(readFileSync(`scenarios/${name}.yaml`, 'utf8'));
export const bundledShop = (name) => compileShop(bundledScenario(name));

/** One order of one product with the given steps, on m1 and m2, unless `more` says otherwise. */
export const smallScenario = (steps, more = {}) => ({
  version: 1,
  machines: ['m1', 'm2'],
  products: { p: steps },
  orders: [{ id: 'a', product: 'p' }],
  ...more,
});

export const caseNamed = (name) => JSON.parse(readFileSync(`test/cases/${name}.json`, 'utf8'));
