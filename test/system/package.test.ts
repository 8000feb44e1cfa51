import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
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

/** Two piles are cut for 1 h each, then welded for 3 h side by side. In its what-if, the saw is down for 2 h. */
const PROGRAM_PRINTS = {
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
};

async function emptyProjectWith(dependency) {
  const folder = mkdtempSync(join(root, 'user-'));
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  await run(folder, 'npm', 'install', dependency);
  return folder;
}

/** The npm package `node` fetches one of these in an install script, which npm may be set not to run. */
async function installedNode(version) {
  const { platform, arch } = process;
  const family = platform === 'darwin' && arch === 'arm64' ? 'node-bin' : 'node';
  const name = `${family}-${platform === 'win32' ? 'win' : platform}-${arch}`;
  const folder = join(await emptyProjectWith(`${name}@${version}`), 'node_modules', name);
  return join(folder, JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).bin.node);
}

describe.each(Object.keys(SOURCES))('installed in an empty folder from %s', (source) => {
  let folder = '';
  const piletwin = (...args) => run(folder, 'npx', '--no', 'piletwin', ...args);
  beforeAll(async () => {
    folder = await emptyProjectWith(await SOURCES[source]());
  }, 10 * MINUTES);

  test("npx piletwin optimize finds the five piles' proven optimum", async () => {
    const { objectives } = JSON.parse(await piletwin('optimize', 'five-piles', '--json'));
    expect(objectives).toMatchObject({ makespan: 47.9, totalLoad: 182.7, totalCompletion: 184.5 });
  });

  /** In a folder of its own, as it leaves a journal behind. */
  async function expectProgramToRun(node) {
    const own = mkdtempSync(join(folder, 'program-'));
    cpSync(fixture('program.mts'), join(own, 'main.mts'));
    const tsc = resolve('node_modules/typescript/bin/tsc');
    await run(
      own,
      process.execPath,
      tsc,
      ...'--strict --module nodenext --target es2022 main.mts'.split(' '),
    );
    expect(JSON.parse(await run(own, node, 'main.mjs'))).toEqual(PROGRAM_PRINTS);
  }

  test('a program for the first release type-checks with nothing else installed, and runs', () =>
    expectProgramToRun(process.execPath));

  test.runIf(source.includes('tarball')).each(['20.11', '22', '24'])(
    'it runs under Node.js %s',
    async (version) => {
      const node = await installedNode(version);
      expect(await run(folder, node, '--version')).toMatch(`v${version}.`);
      const built = join(folder, 'node_modules/piletwin/dist/js');
      const command = ['validate', 'five-piles', '--rule', 'fifo', '--threads', '2', '--json'];
      const { planned, makespan } = JSON.parse(await piletwin(...command));
      // The first run saves its own bytecode, and the second starts from that.
      for (const _ of ['first', 'second']) {
        const result = JSON.parse(await run(folder, node, join(built, 'cli.js'), ...command));
        expect(result).toMatchObject({ planned, makespan: { mean: expect.closeTo(makespan.mean, 6) } });
        expect(readdirSync(built)).toContainEqual(expect.stringMatching(`-v${version}\\..*\\.bytecode$`));
      }
      await expectProgramToRun(node);
    },
  );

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
