// Runs the benchmarks in bench/suites, or those named:
// npm run bench -- [NAME…] [--data FOLDER] [--brief] [--against REVISION|FOLDER [--turns N]]
import { cpus } from 'node:os';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { compareInTurn, openBuild, suitesIn, THIS_TREE } from './against.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    data: { type: 'string', default: process.env.PILETWIN_DATA },
    brief: { type: 'boolean' },
    against: { type: 'string' },
    turns: { type: 'string', default: '3' },
  },
});
const refuse = (message) => {
  console.error(message);
  process.exit(2);
};

const known = suitesIn(THIS_TREE);
// A word that names no benchmark but has a slash in it is the data folder.
const dataWord = values.data ?? positionals.find((word) => word.includes('/'));
const data = dataWord && resolve(process.env.INIT_CWD ?? '.', dataWord);
const named = positionals.filter((word) => word !== dataWord);
const unknown = named.find((name) => !known.includes(name));
if (unknown) refuse(`Unknown benchmark "${unknown}"; expected one of ${known.join(', ')}`);
if (!/^[1-9]\d*$/.test(values.turns)) refuse(`--turns: expected a whole number (found "${values.turns}")`);

const other = values.against && (await openBuild(values.against).catch((error) => refuse(error.message)));
const everyOne = other ? known.filter((name) => other.suites.includes(name)) : known;

console.log(`Node.js ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
if (values.brief) console.log('Brief sizes: the targets are those of the full ones, and do not apply.');
for (const name of named.length > 0 ? named : everyOne) {
  const suite = await import(`./suites/${name}.js`);
  console.log(`\n${name}: ${suite.about}`);
  try {
    if (other && !suite.comparesBuilds)
      await compareInTurn(name, other, { data, turns: Number(values.turns) });
    else await suite.run({ data, other });
  } catch (error) {
    console.error(`  failed: ${error.message}`);
    process.exitCode = 1;
  }
}
