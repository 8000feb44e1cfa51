import { expect, test } from 'vitest';
import { InputError, validate } from '../../../src/index.js';
import { serverAt } from '../../../src/study/runners/redis/server.js';

test('reads every part of a URL, and keeps the user and password out of its label', () => {
  expect(serverAt('rediss://ann:p%2F%23w@cache.example:6380/3')).toEqual({
    label: 'rediss://cache.example:6380/3',
    options: {
      host: 'cache.example',
      port: 6380,
      db: 3,
      username: 'ann',
      password: 'p/#w',
      tls: { servername: 'cache.example' },
    },
  });
  expect(serverAt('redis://[::1]', 'other').options).toEqual({
    host: '::1',
    port: 6379,
    db: 0,
    password: 'other',
  });
});

test.each([
  '',
  'cache.example:6379',
  'http://:secret@cache.example',
  'redis://:secret/1@cache.example',
  'redis://secret:12/34@cache.example',
  'redis://secret:12#34@cache.example',
  'redis://:secret%@cache.example',
  'redis://cache.example?password=secret',
])('refuses %j without quoting it', (url) => {
  expect(() => serverAt(url)).toThrow(InputError);
  expect(() => serverAt(url)).not.toThrow(/secret/);
});

test('a rule that is a function cannot go to other machines', async () => {
  const study = validate({ scenario: 'five-piles', rule: () => 0, redis: 'unused' });
  await expect(study).rejects.toThrow('cannot be sent to workers');
});
