// Runs the benchmarks in bench/suites, or those named: npm run bench -- [NAME…] [--data FOLDER]
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { data: { type: 'string', default: process.env.PILETWIN_DATA } },
});
const known = readdirSync(new URL('suites', import.meta.url)).map((file) => file.replace(/\.js$/, ''));
// A word that names no benchmark but has a slash in it is the data folder.
const data = values.data ?? positionals.find((word) => word.includes('/'));
const named = positionals.filter((word) => word !== data);
const unknown = named.find((name) => !known.includes(name));
if (unknown) {
  console.error(`Unknown benchmark "${unknown}"; expected one of ${known.join(', ')}`);
  process.exit(2);
}

console.log(`Node.js ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
for (const name of named.length > 0 ? named : known) {
  const suite = await import(`./suites/${name}.js`);
  console.log(`\n${name}: ${suite.about}`);
  try {
    await suite.run({ data: data && resolve(process.env.INIT_CWD ?? '.', data) });
  } catch (error) {
    console.error(`  failed: ${error.message}`);
    process.exitCode = 1;
  }
}
