// Builds dist/: the command, library and worker in js/, the page in ui/, the types and the JSON Schema.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
// Loading these file by file would take most of a short command's time. saxen cannot be loaded by require.
const inlined = ['commander', 'luxon', 'saxen', 'seedrandom', 'yaml', 'zod'];
const forNode = {
  bundle: true,
  metafile: true,
  minifySyntax: true,
  platform: 'node',
  target: 'node20',
  external: Object.keys(dependencies).filter((name) => !inlined.includes(name)),
};
const node = (...args) => execFileSync(process.execPath, args, { stdio: ['ignore', 'ignore', 'inherit'] });

rmSync('dist', { recursive: true, force: true });

await build({
  ...forNode,
  entryPoints: {
    index: 'src/index.ts',
    thread: 'src/study/runners/thread.ts',
    schema: 'src/shop/format/json-schema.ts',
  },
  outdir: 'dist/js',
  splitting: true,
  format: 'esm',
  banner: {
    js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
  },
});

// The command is one function, which src/cli/launch.ts calls.
const command = await build({
  ...forNode,
  entryPoints: ['src/cli/main.ts'],
  outfile: 'dist/js/command.bundle',
  format: 'cjs',
  supported: { 'dynamic-import': false },
  define: { 'import.meta.url': 'launcherUrl' },
  banner: { js: "(function (require, launcherUrl) { 'use strict';" },
  footer: { js: '})' },
});
// Pure ASCII is read several times faster. esbuild escapes strings, but not comments or regular expressions.
const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
const bundle = readFileSync('dist/js/command.bundle', 'utf8').replace(/[\x80-\uffff]/g, escaped);
writeFileSync('dist/js/command.bundle', bundle);
const bundleHash = createHash('sha256').update(bundle).digest('hex');
await build({
  ...forNode,
  entryPoints: ['src/cli/launch.ts'],
  outfile: 'dist/js/cli.js',
  format: 'esm',
  define: { BUNDLE_HASH: JSON.stringify(bundleHash.slice(0, 12)) },
});
chmodSync('dist/js/cli.js', 0o755);
// A first run saves the bytecode.
node('dist/js/cli.js', 'simulate', 'five-piles');

const page = await build({
  metafile: true,
  entryPoints: { app: 'src/ui/main.tsx' },
  outdir: 'dist/ui',
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
});

// What is inlined takes its license along.
const inputs = [command, page].flatMap(({ metafile }) => Object.keys(metafile.inputs));
const folders = new Set(inputs.flatMap((file) => /^.*node_modules\/[^/]+/.exec(file) ?? []));
const notices = [...folders].map((folder) => {
  const file = readdirSync(folder).find((name) => /^licen[sc]e/i.test(name));
  const text = readFileSync(join(folder, file ?? 'README.md'), 'utf8');
  return `# ${basename(folder)}\n\n${file ? text : text.slice(text.search(/^licen[sc]e/im))}`;
});
writeFileSync('dist/LICENSES.md', notices.join('\n\n'));

node('node_modules/typescript/bin/tsc', '--emitDeclarationOnly', '--noCheck');

// Written last: its date tells ready.js that the build is whole.
const { scenarioJsonSchema } = await import('../dist/js/schema.js');
writeFileSync('dist/scenario.schema.json', `${JSON.stringify(scenarioJsonSchema(), null, 2)}\n`);
