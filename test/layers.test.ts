import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import { expect, test } from 'vitest';

const LAYERS = ['shop', 'sim', 'optimizer', 'study', 'report', 'files', 'twin', 'api', 'cli', 'ui'];
const PURE_LAYERS = ['shop', 'sim', 'optimizer'];
const PURE_PACKAGES = ['immer', 'luxon', 'rxjs', 'seedrandom', 'zod'];

const withoutComments = (code) => code.replace(/\/\*[\s\S]*?\*\/|(?<=^|\s)\/\/.*/g, '');
const sources = new Map(
  readdirSync('src', { recursive: true })
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => /\.tsx?$/.test(file))
    .map((file) => [file.replace(/\.tsx?$/, ''), withoutComments(readFileSync(`src/${file}`, 'utf8'))]),
);

/** Every import, dynamic or of types alone: `to` is a module under src, or else `outside` names a package. */
const imports = [...sources].flatMap(([from, code]) =>
  [...code.matchAll(/(?:^(?:import|export)\b[^;'=]*?\bfrom |^import |\bimport\()'([^']+)'/gm)].map(
    ([, name]) =>
      name.startsWith('.')
        ? { from, to: posix.join(from, '..', name).replace(/\.js$/, '') }
        : { from, outside: name },
  ),
);
const layerOf = (module) => module.split('/')[0];

test('every source file is in a layer, and its imports are seen', () => {
  expect([...sources.keys()].filter((module) => !LAYERS.includes(layerOf(module)))).toEqual(['index']);
  expect(imports).toContainEqual({ from: 'cli/main', to: 'cli/check' });
  expect(imports).toContainEqual({ from: 'shop/time', outside: 'luxon' });
});

test('a layer imports only from itself and those before it', () => {
  const rank = (module) =>
    module === 'index' ? LAYERS.indexOf('api') + 0.5 : LAYERS.indexOf(layerOf(module));
  expect(imports.filter(({ from, to }) => to && rank(to) > rank(from))).toEqual([]);
});

/** One circle for each import that closes one. */
function circlesIn(edges) {
  const [circles, done] = [[], new Set()];
  const visit = (path) => {
    const module = path.at(-1);
    if (path.indexOf(module) < path.length - 1) circles.push(path.slice(path.indexOf(module)).join(' > '));
    else if (!done.has(module)) {
      for (const { from, to } of edges) if (from === module && to) visit([...path, to]);
      done.add(module);
    }
  };
  for (const { from } of edges) visit([from]);
  return circles;
}

test('no imports go round in a circle, not even of types alone', () => {
  expect(circlesIn(imports)).toEqual([]);
  expect(circlesIn([...imports, { from: 'shop/time', to: 'cli/main' }])).not.toEqual([]);
});

test('shop, sim and optimizer do no I/O', () => {
  const isPure = (module) => PURE_LAYERS.includes(layerOf(module));
  const impure = imports.filter(
    ({ from, outside }) => isPure(from) && outside && !PURE_PACKAGES.includes(outside),
  );
  expect(impure).toEqual([]);
  const ambient = /\b(?:process|console)\.\w|\b(?:fetch|require|setTimeout|setInterval)\(/;
  expect(
    [...sources].filter(([module, code]) => isPure(module) && ambient.test(code)).map(([module]) => module),
  ).toEqual([]);
});

test('the checker shares no logic with the simulator', () => {
  const checker = [...sources.keys()].filter((module) => module.startsWith('shop/check/'));
  const borrowed = imports.filter(({ from, to }) => checker.includes(from) && to && !checker.includes(to));
  const tablesAndWords = [
    'input/limits',
    'input/suggest',
    'names',
    'plan/sequence',
    'shop',
    'snapshot',
    'time',
  ];
  expect(new Set(borrowed.map(({ to }) => to))).toEqual(
    new Set(tablesAndWords.map((name) => `shop/${name}`)),
  );
  expect(checker.filter((module) => /\b(setupBefore|changeoverOf)\b/.test(sources.get(module)))).toEqual([]);
  const simulator = imports.filter(({ from }) => layerOf(from) === 'sim');
  expect(simulator.filter(({ to }) => checker.includes(to))).toEqual([]);
});

test('every package that the source imports is declared', () => {
  const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const isDeclared = (name) => /^(@[^/]+\/)?[^/]+/.exec(name)[0] in { ...dependencies, ...devDependencies };
  expect(imports.filter(({ outside }) => outside && !isBuiltin(outside) && !isDeclared(outside))).toEqual([]);
});
