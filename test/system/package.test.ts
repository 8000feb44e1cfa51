import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { fixture } from '../released/surface.js';

const MINUTES = 60_000;
const root = mkdtempSync(join(tmpdir(), 'piletwin-'));
afterAll(() => rmSync(root, { recursive: true, force: true }));

// npm and git tell their scripts and hooks where this project is, and the installs must not know.
const INHERITED = /^(npm_(package|lifecycle|config_local_prefix)|GIT_|INIT_CWD|NODE_PATH|NODE_ENV)/;
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.test(name))),
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_prefer_offline: 'true',
};

async function run(cwd, program, ...args) {
  const { stdout } = await promisify(execFile)(program, args, { cwd, env, maxBuffer: 2 ** 26 }).catch(
    (error) => {
      throw new Error(`${error.message}\n${error.stdout}`);
    },
  );
  return stdout;
}

/** A repository of the files as they are now, committed or not, with nothing installed or built. */
async function freshRepository(name) {
  const folder = join(root, name);
  const files = await run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of files.split('\0').filter(existsSync)) cpSync(file, join(folder, file));
  await run(folder, 'git', 'init');
  await run(folder, 'git', 'add', '.');
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
  await run(folder, 'git', ...author, 'commit', '--no-gpg-sign', '--message', 'Copy the files');
  return folder;
}

const SOURCES = {
  'an npm pack tarball': async () => {
    const folder = await freshRepository('packed');
    await run(folder, 'npm', 'ci', '--ignore-scripts');
    await run(folder, 'npm', 'pack');
    return join(
      folder,
      readdirSync(folder).find((file) => file.endsWith('.tgz')),
    );
  },
  'a git+file URL': async () => `git+${pathToFileURL(await freshRepository('cloned'))}`,
};

describe.each(Object.keys(SOURCES))('installed in an empty folder from %s', (source) => {
  const folder = mkdtempSync(join(root, 'user-'));
  const piletwin = (...args) => run(folder, 'npx', '--no', 'piletwin', ...args);
  beforeAll(async () => {
    writeFileSync(join(folder, 'package.json'), '{ "private": true }');
    await run(folder, 'npm', 'install', await SOURCES[source]());
  }, 10 * MINUTES);

  test("npx piletwin optimize finds the five piles' proven optimum", async () => {
    const { objectives } = JSON.parse(await piletwin('optimize', 'five-piles', '--json'));
    expect(objectives).toMatchObject({ makespan: 47.9, totalLoad: 182.7, totalCompletion: 184.5 });
  });

  test('a program for the first release type-checks with nothing else installed, and runs', async () => {
    cpSync(fixture('program.mts'), join(folder, 'main.mts'));
    const tsc = resolve('node_modules/typescript/bin/tsc');
    await run(
      folder,
      process.execPath,
      tsc,
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      'main.mts',
    );
    // Two piles are cut for 1 h each, then welded for 3 h side by side; the saw is down for the first 2 h.
    expect(JSON.parse(await run(folder, process.execPath, 'main.mjs'))).toEqual({
      simulated: [5, 8, 9, 0, 3],
      valid: true,
      optimized: 5,
      risk: [50, 9, 1],
      delays: [2, 2, 2],
      finishes: 4,
      played: 5,
      fitted: 4,
      imported: ['Imported', 5],
      refused: true,
    });
  });

  test('every part that is loaded on demand finds its dependencies', async () => {
    const built = join(folder, 'node_modules/piletwin/dist/js');
    const parts = readdirSync(built).filter((file) => file.endsWith('.js') && file !== 'cli.js');
    expect(parts.length).toBeGreaterThan(10);
    const imports = parts.map((file) => `import ${JSON.stringify(pathToFileURL(join(built, file)))};`);
    await run(folder, process.execPath, '--input-type=module', '--eval', imports.join('\n'));
  });

  test('it ships no sources or tests', () => {
    const shipped = readdirSync(join(folder, 'node_modules/piletwin')).filter(
      (name) => name !== 'node_modules',
    );
    expect(shipped.sort()).toEqual(['LICENSE', 'README.md', 'dist', 'docs', 'package.json', 'scenarios']);
  });
});
