// Measures another build in turn with this one, so that a machine whose speed drifts treats both alike.
import { execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { median, sized, withSpread } from './measure.js';

export const THIS_TREE = fileURLToPath(new URL('..', import.meta.url));

export function suitesIn(tree) {
  const folder = join(tree, 'bench/suites');
  return existsSync(folder) ? readdirSync(folder).map((file) => basename(file, '.js')) : [];
}

/** The build in a folder, or that of a git revision, which is built in a folder that lasts as long as this process. */
export async function openBuild(source) {
  const scratch = mkdtempSync(join(tmpdir(), 'piletwin-against-'));
  process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
  process.on('SIGINT', () => process.exit(130));

  const given = resolve(process.env.INIT_CWD ?? '.', source);
  const tree = existsSync(join(given, 'dist/js/cli.js'))
    ? given
    : buildRevision(source, join(scratch, 'build'));
  return {
    name: tree === given ? basename(given) : source,
    suites: suitesIn(tree),
    library: await import(pathToFileURL(join(tree, 'dist/js/index.js'))),
    CLI: join(tree, 'dist/js/cli.js'),
    stage: stageFor(tree, join(scratch, 'stage')),
  };
}

function buildRevision(revision, folder) {
  const git = (...args) => execFileSync('git', args, { cwd: THIS_TREE, maxBuffer: 2 ** 30, stdio: 'pipe' });
  try {
    git('rev-parse', '--verify', '--end-of-options', `${revision}^{commit}`);
  } catch {
    throw new Error(`--against: "${revision}" is neither a git revision nor a folder with a build in dist/`);
  }
  mkdirSync(folder);
  execFileSync('tar', ['-x', '-C', folder], { input: git('archive', revision) });
  const lockOf = (tree) => readFileSync(join(tree, 'package-lock.json'), 'utf8');
  if (lockOf(folder) === lockOf(THIS_TREE)) link(THIS_TREE, folder, 'node_modules');
  // It installs what is missing, and builds.
  execFileSync(process.execPath, ['scripts/ready.js'], { cwd: folder, stdio: ['ignore', 2, 2] });
  return folder;
}

const link = (from, to, name) => symlinkSync(join(from, name), join(to, name), 'junction');

/** This tree's benchmarks beside the other's build, so that both builds are given the same work. */
function stageFor(tree, stage) {
  cpSync(join(THIS_TREE, 'bench'), join(stage, 'bench'), { recursive: true });
  cpSync(join(THIS_TREE, 'package.json'), join(stage, 'package.json'));
  for (const name of ['node_modules', 'test']) link(THIS_TREE, stage, name);
  for (const name of ['dist', 'scenarios']) link(tree, stage, name);
  return stage;
}

/** What a suite records in a process of its own, by label. */
async function figuresOf(tree, suite, { data, turn }) {
  const flags = [...(data ? ['--data', data] : []), ...sized([], ['--brief'])];
  const child = fork(join(tree, 'bench/run.js'), [suite, ...flags], {
    env: { ...process.env, PILETWIN_TURN: turn },
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  const figures = new Map();
  child.on('message', (figure) => figures.set(figure.label, figure));
  const [status] = await once(child, 'close');
  return status === 0 ? figures : undefined;
}

/** Runs a suite on both builds, each going first in every other turn, and prints the ratio of each figure. */
export async function compareInTurn(suite, other, { data, turns }) {
  const builds = [
    { name: 'this tree', tree: THIS_TREE, turns: [] },
    { name: other.name, tree: other.stage, turns: [] },
  ];
  for (let turn = 1; turn <= turns; turn++) {
    for (const build of turn % 2 ? builds : builds.toReversed()) {
      const figures = await figuresOf(build.tree, suite, { data, turn });
      if (!figures) throw new Error(`it does not run on ${build.name}`);
      build.turns.push(figures);
    }
  }

  const [first] = builds[0].turns;
  if (first.size === 0) return console.log('  it recorded nothing to compare; does it need --data?');
  printRow('', ...builds.map(({ name }) => name), 'ratio (least to greatest)');
  for (const { label, better } of first.values()) {
    const [ours, theirs] = builds.map(({ turns }) => turns.map((figures) => figures.get(label)?.value));
    if ([...ours, ...theirs].includes(undefined)) continue;
    const ratios = ours.map((value, turn) => (value === theirs[turn] ? 1 : value / theirs[turn]));
    const medians = [ours, theirs].map((values) => String(Number(median(values).toPrecision(5))));
    printRow(label, ...medians, withSpread(ratios, 3), verdictOf(ratios, better));
  }
}

function verdictOf(ratios, better) {
  if (ratios.length === 1) return '';
  const gains = ratios.map((ratio) => (better === 'higher' ? ratio - 1 : 1 - ratio));
  if (gains.every((gain) => gain < 0)) return 'WORSE in every turn';
  return gains.every((gain) => gain > 0) ? 'better in every turn' : '';
}

function printRow(label, ours, theirs, ratio, verdict = '') {
  console.log(
    `  ${label.padEnd(52)} ${ours.padStart(10)} ${theirs.padStart(10)}  ${ratio.padEnd(26)} ${verdict}`.trimEnd(),
  );
}
