import { expect, test } from 'vitest';
import { linesNotPrinted } from './shown-output.js';

const PRINTED = 'Makespan 47.9 h (optimal).\n\njob   end\nj1    Mon 1 Mar 06:00\nj2    Tue 2 Mar 14:30\n';

test.each(['Makespan 47.9 h (optimal).\n…\n  j2 Tue 2 Mar 14:30', 'Makespan … (optimal).\n\nj1 …\nj2 …'])(
  'a doc may show %j',
  (shown) => expect(linesNotPrinted(shown, PRINTED)).toEqual([]),
);

test.each([
  ['another figure', 'Makespan 47.8 h (optimal).'],
  ['part of a line', 'Makespan 47.9 h'],
  ['another order', 'j2 …\nj1 …'],
  ['a line twice', 'job end\njob end'],
])('but not %s', (_, shown) => expect(linesNotPrinted(shown, PRINTED)).toHaveLength(1));

test('output that varies keeps its words', () => {
  const shown = 'Makespan 1,048 h (optimal).\nj1 Wed 3 Apr 9:15\nj2 late';
  expect(linesNotPrinted(shown, PRINTED, { varies: true })).toEqual(['j2 late']);
});
