import { expect, test } from 'vitest';
import { parseJson } from '../../src/twin/json.js';

const parse = (text, most?) => () => parseJson(Buffer.from(text), most);

test('JSON that is too deep or holds too much is refused before it is built, and brackets in text count for nothing', () => {
  expect(parse('['.repeat(1000))).toThrow('levels of nesting');
  expect(parse('{"a":'.repeat(1000))).toThrow('levels of nesting');
  for (const item of ['{}', '[]', '0'])
    expect(parse(`[${`${item},`.repeat(100)}`, 100)).toThrow('more values');
  const text = `\\"${'[,'.repeat(1000)}\\`;
  expect(parse(JSON.stringify([text, text]), 10)()).toEqual([text, text]);
});
