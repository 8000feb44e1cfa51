import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, rmSync, statSync, symlinkSync, truncateSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/cli.js';

/** A copy of the built command, with no bytecode yet. */
function freshCommand() {
  const folder = scratchFolder();
  const built = join(folder, 'dist/js');
  for (const file of ['package.json', 'dist/js/cli.js', 'dist/js/command.bundle'])
    cpSync(file, join(folder, file));
  for (const name of ['scenarios', 'node_modules']) symlinkSync(resolve(name), join(folder, name));
  const run = (flags, ...args) =>
    execFileSync(process.execPath, [...flags, join(built, 'cli.js'), ...args], { encoding: 'utf8' });
  return {
    run,
    check: (...flags) => expect(JSON.parse(run(flags, 'check', 'five-piles', '--json')).valid).toBe(true),
    saved: () =>
      readdirSync(built)
        .filter((file) => file.includes('.bytecode'))
        .map((file) => join(built, file)),
  };
}

test('the first run that does work saves bytecode, which later runs take as it is', () => {
  const { run, check, saved } = freshCommand();
  run([], '--help');
  expect(saved()).toEqual([]);
  check();
  const [file] = saved();
  const { ino } = statSync(file);
  check();
  expect(saved()).toEqual([file]);
  expect(statSync(file).ino).toBe(ino);
});

test('other flags of V8 get bytecode of their own', () => {
  const { check, saved } = freshCommand();
  check();
  check('--no-opt');
  expect(saved()).toHaveLength(2);
});

test('bytecode that was cut short is replaced', () => {
  const { check, saved } = freshCommand();
  check();
  const [file] = saved();
  for (const size of [50_000, 0]) {
    truncateSync(file, size);
    check();
    expect(statSync(file).size).toBeGreaterThan(50_000);
  }
});

test('it runs where bytecode can be neither read nor written, and leaves nothing behind', () => {
  const { check, saved } = freshCommand();
  check();
  const [file] = saved();
  rmSync(file);
  mkdirSync(file);
  check();
  expect(saved()).toEqual([file]);
});
