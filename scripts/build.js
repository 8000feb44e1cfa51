// Builds dist/: the command, library and worker in js/, the page in ui/, the types and the JSON Schema.
import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
// Every command needs these, and loading their hundreds of files one by one would triple its start-up.
const inlined = ['commander', 'luxon', 'seedrandom', 'yaml', 'zod'];

rmSync('dist', { recursive: true, force: true });

const program = await build({
  metafile: true,
  entryPoints: {
    cli: 'src/cli/main.ts',
    index: 'src/index.ts',
    thread: 'src/study/runners/thread.ts',
    schema: 'src/shop/json-schema.ts',
  },
  outdir: 'dist/js',
  bundle: true,
  splitting: true,
  minifySyntax: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: Object.keys(dependencies).filter((name) => !inlined.includes(name)),
  banner: {
    js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
  },
});
chmodSync('dist/js/cli.js', 0o755);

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
const inputs = [program, page].flatMap(({ metafile }) => Object.keys(metafile.inputs));
const folders = new Set(inputs.flatMap((file) => /^.*node_modules\/[^/]+/.exec(file) ?? []));
const notices = [...folders].map((folder) => {
  const file = readdirSync(folder).find((name) => /^licen[sc]e/i.test(name));
  const text = readFileSync(join(folder, file ?? 'README.md'), 'utf8');
  return `# ${basename(folder)}\n\n${file ? text : text.slice(text.search(/^licen[sc]e/im))}`;
});
writeFileSync('dist/LICENSES.md', notices.join('\n\n'));

execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--emitDeclarationOnly', '--noCheck'], {
  stdio: 'inherit',
});

// Written last: its date tells ready.js that the build is whole.
const { scenarioJsonSchema } = await import('../dist/js/schema.js');
writeFileSync('dist/scenario.schema.json', `${JSON.stringify(scenarioJsonSchema(), null, 2)}\n`);
