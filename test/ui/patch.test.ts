import fc from 'fast-check';
import jsonPatch from 'fast-json-patch';
import { expect, test } from 'vitest';
import { patched } from '../../src/ui/patch.js';

test("another library's patch between two documents gives the second, and leaves the first alone", () => {
  const key = fc.constantFrom('a', 'b/c', '~0', '1', '');
  const leaf = fc.oneof(fc.nat(3), fc.constant(null));
  const document = fc.record({ list: fc.array(leaf), names: fc.dictionary(key, fc.dictionary(key, leaf)) });
  fc.assert(
    fc.property(document, document, (before, after) => {
      const copy = JSON.stringify(before);
      expect(patched(before, jsonPatch.compare(before, after))).toEqual(after);
      expect(JSON.stringify(before)).toBe(copy);
    }),
    { seed: 1 },
  );
});

test('a list drops its first item and gains a last one', () => {
  const patch = [
    { op: 'remove', path: '/list/0' },
    { op: 'add', path: '/list/-', value: 3 },
  ];
  expect(patched({ list: [1, 2] }, patch)).toEqual({ list: [2, 3] });
});

test('__proto__ is just a name', () => {
  const patch = [
    { op: 'add', path: '/__proto__', value: { status: 'idle' } },
    { op: 'replace', path: '/__proto__/status', value: 'down' },
  ];
  expect(JSON.stringify(patched({}, patch))).toBe('{"__proto__":{"status":"down"}}');
  expect({}.status).toBeUndefined();
});
