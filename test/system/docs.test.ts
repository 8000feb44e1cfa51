// Each page is followed from the top in an empty folder, as a reader would, with piletwin installed there.
// An `sh` block is run line by line, a `js` block as a module, and a block with a title is saved under that
// name. A `text` block that follows an example under the same heading is held to what the example prints.
// Other blocks are only shown: `console` is for commands that cannot run unattended, and `plain` for any text.
import { exec } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CLI, scratchFolder } from '../support/cli.js';
import { linesNotPrinted } from '../support/shown-output.js';

const PAGES = ['README.md', ...readdirSync('docs').map((file) => `docs/${file}`)].filter((file) =>
  file.endsWith('.md'),
);
const FENCE = /^( *)```(\w*)(.*)\n([\s\S]*?)^\1```$/gm;

function blocksOf(page) {
  const text = readFileSync(page, 'utf8');
  return [...text.matchAll(FENCE)].map(({ 1: indent, 2: language, 3: rest, 4: body, index }) => ({
    place: `${page}:${text.slice(0, index).split('\n').length}`,
    section: text.slice(0, index).replace(FENCE, '').match(/^#+ /gm)?.length,
    language,
    varies: /\bvaries\b/.test(rest),
    title: /title="([^"]+)"/.exec(rest)?.[1],
    body: body.replace(new RegExp(`^${indent}`, 'gm'), ''),
  }));
}

function folderWithPiletwin() {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'node_modules/.bin'), { recursive: true });
  symlinkSync(CLI, join(folder, 'node_modules/.bin/piletwin'));
  // npm puts a package's dependencies beside it, where the reader's own code finds them too.
  for (const [name, target] of [
    ['piletwin', '.'],
    ['rxjs', 'node_modules/rxjs'],
  ]) {
    symlinkSync(resolve(target), join(folder, 'node_modules', name));
  }
  return folder;
}

/** What a command prints, notes and warnings first. It must succeed. */
async function outputOf(command, cwd, place) {
  // npx would only find this same file, and slowly.
  const direct = command.replaceAll('npx piletwin', 'node_modules/.bin/piletwin');
  const env = { ...process.env, PATH: dirname(process.execPath) + delimiter + process.env.PATH };
  const { fault, printed } = await new Promise((done) => {
    exec(direct, { cwd, env, timeout: 120_000, maxBuffer: 2 ** 28 }, (error, stdout, stderr) =>
      done({ fault: error?.message, printed: stderr + stdout }),
    );
  });
  expect(fault, `${place}: ${command}`).toBeUndefined();
  return printed;
}

async function runExample({ place, language, body }, folder) {
  if (language === 'js') writeFileSync(join(folder, 'example.mjs'), body);
  const commands = language === 'js' ? ['node example.mjs'] : body.replaceAll('\\\n', ' ').split('\n');
  let printed = '';
  for (const command of commands)
    if (command.trim() !== '') printed += await outputOf(command, folder, place);
  return printed;
}

const isExample = ({ language, title }) => !title && ['sh', 'js'].includes(language);

const proseOf = (page) => readFileSync(page, 'utf8').replace(FENCE, '');

/** As GitHub makes them from headings. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

describe.each(PAGES)('%s', (page) => {
  const blocks = blocksOf(page);

  test.runIf(blocks.some(isExample))('its examples run, and print what it shows', async () => {
    const folder = folderWithPiletwin();
    let last = {};
    for (const block of blocks) {
      const { place, section, language, title, body } = block;
      if (title) {
        mkdirSync(dirname(join(folder, title)), { recursive: true });
        writeFileSync(join(folder, title), body);
      } else if (language === 'text' && last.section === section) {
        const missing = linesNotPrinted(body, last.printed, block);
        expect
          .soft(missing, `${place} shows lines that are not in:\n${last.printed.slice(0, 5000)}`)
          .toEqual([]);
      } else last = isExample(block) ? { section, printed: await runExample(block, folder) } : {};
    }
  });

  test('no example escapes under another name for its language', () => {
    const aliases = ['bash', 'shell', 'zsh', 'javascript', 'mjs'];
    expect(blocks.filter(({ language, title }) => !title && aliases.includes(language))).toEqual([]);
  });

  test('its relative links lead somewhere', () => {
    const links = [
      ...proseOf(page)
        .replace(/`[^`\n]*`/g, '')
        .matchAll(/\]\(([^)\s]+)[^)]*\)/g),
    ].map(([, link]) => link);
    const isBroken = (link) => {
      const [path, anchor] = decodeURI(link).split('#');
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(target) || (anchor && target.endsWith('.md') && !anchorsOf(target).includes(anchor));
    };
    expect(links.filter((link) => !/^[a-z]+:/.test(link) && isBroken(link))).toEqual([]);
  });
});

test('the README leads to every page', () => {
  const readme = readFileSync('README.md', 'utf8');
  expect(PAGES.slice(1).filter((page) => !readme.includes(`](${page}`))).toEqual([]);
});
