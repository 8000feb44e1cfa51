import { Info } from 'luxon';
import { expect, test } from 'vitest';
import { zoneNamed } from '../../src/shop/zone.js';

const QUARTER_HOUR = 900_000;

test.each([
  ['Europe/Copenhagen', '2027-03-28T01:00Z', 2],
  ['America/Santiago', '2027-04-04T03:00Z', 2],
  ['Australia/Lord_Howe', '2027-04-03T15:00Z', 2],
  ['Pacific/Apia', '2011-12-30T10:00Z', 2],
  ['UTC+8', '2027-03-28T01:00Z', 1],
])("%s has luxon's own offsets in the days around %s", (name, change, offsetCount) => {
  const times = Array.from({ length: 400 }, (_, k) => Date.parse(change) + (k - 200) * QUARTER_HOUR);
  const expected = times.map((time) => Info.normalizeZone(name).offset(time));
  expect(new Set(expected).size).toBe(offsetCount);
  expect(times.map((time) => zoneNamed(name).offset(time))).toEqual(expected);
});
