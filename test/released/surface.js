// What a build offers to programs: its commands' flags, and the fields of its results and of its routes' answers.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import WebSocket from 'ws';

export const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));
export const libraryOf = (build) => import(pathToFileURL(join(build, 'dist/js/index.js')).href);
export const commandOf =
  (build) =>
  (...args) =>
    execFileSync(process.execPath, [join(build, 'dist/js/cli.js'), ...args], {
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'pipe'],
    });

export const clientOf = (url) => async (method, route, body) => {
  const response = await fetch(url + route, { method, body: body && JSON.stringify(body) });
  return { status: response.status, body: await response.json() };
};

const scenario = fixture('shop.yaml');
const plan = fixture('plan.json');
const NAMES = /^(saw|roller|w\d|north#\d|south|extra|cut|roll|long-weld|circ-weld)$/;

/** Whether a result has these depends on the plan that a search happens to find. */
const BY_CHANCE = ['notBefore'];

/** For each place, what is offered there: `{ 'validate.jobs[]': ['id:string', 'due', …], 'validate flags': […] }`. */
export async function surfaceOf(build) {
  const folder = mkdtempSync(join(tmpdir(), 'piletwin-'));
  const [piletwin, library] = [commandOf(build), await libraryOf(build)];
  const surface = new Map();
  const add = (place, item) => surface.set(place, (surface.get(place) ?? new Set()).add(item));
  const addFields = (place, value) => {
    if (Array.isArray(value)) for (const item of value) addFields(`${place}[]`, item);
    else if (value && typeof value === 'object') {
      for (const [key, item] of Object.entries(value)) {
        if (item === undefined || BY_CHANCE.includes(key)) continue;
        const field = NAMES.test(key) ? '*' : key;
        add(place, field);
        if (item === null || key === 'distribution') continue;
        add(place, `${field}:${Array.isArray(item) ? 'array' : typeof item}`);
        if (!(key === 'scenario' && item.version)) addFields(`${place}.${field}`, item);
      }
    }
  };
  try {
    for (const [place, flag] of flagsOf(piletwin)) add(place, flag);
    for await (const [place, result] of resultsOf(piletwin, library, folder)) addFields(place, result);
    for await (const [route, { status, body }] of answersOf(library)) {
      add(route, `status ${status}`);
      addFields(route, body);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  return Object.fromEntries(Array.from(surface, ([place, items]) => [place, [...items].sort()]));
}

function* flagsOf(piletwin) {
  const commands = piletwin('--help').split('Commands:')[1];
  for (const command of commands.match(/(?<=^ {2})(?!help)\w+/gm)) {
    for (const [, flag, value] of piletwin(command, '--help').matchAll(/^ {2}(?:-\w, )?(--[\w-]+)( <)?/gm))
      yield [`${command} flags`, value ? `${flag} VALUE` : flag];
  }
}

async function* resultsOf(piletwin, { check }, folder) {
  const result = (...args) => [args[0], JSON.parse(piletwin(...args, '--json'))];
  const [history, routings] = [join(folder, 'history.jsonl'), join(folder, 'routings.csv')];
  const shop = [scenario, '--threads', '1', '--replications', '100'];

  yield result('check', scenario, '--plan', plan);
  const { operations } = JSON.parse(readFileSync(plan, 'utf8'));
  const hasty = { version: 1, operations: operations.map((run) => ({ ...run, end: run.start })) };
  yield ['check', await check({ scenario, plan: hasty })];
  yield result('simulate', scenario, '--plan', plan, '--nominal');
  yield result('optimize', scenario, '--threads', '1', '--evaluations', '2000');
  yield result('optimize', ...shop, '--evaluations', '2000', '--robust', '--plan', plan);
  yield result('validate', ...shop, '--plan', plan, '--deadline', '40');
  yield result(
    'whatif',
    ...shop,
    '--plan',
    plan,
    '--down',
    'w1@5+8',
    '--report',
    join(folder, 'report.html'),
  );
  yield result('whatif', ...shop, '--plan', plan, '--sweep', '--sweep-times', '2');
  yield result('whatif', ...shop, '--rule', 'edd', '--against', scenario);

  const busy = join(folder, 'busy.yaml');
  writeFileSync(busy, readFileSync(scenario, 'utf8').replace('quantity: 2', 'quantity: 300'));
  piletwin('simulate', busy, '--events', history);
  yield result('fit', history, '--scenario', busy);

  writeFileSync(routings, 'Product,Step,Machine,Time\np,cut,saw,1\np,cut,saw,1\n');
  yield result('import', routings);
}

async function* answersOf({ serve }) {
  const options = { scenario, plan, port: 0, threads: 1, log() {} };
  for (const [live, answers] of [
    [false, simulationAnswers],
    [true, liveAnswers],
  ]) {
    const twin = await serve({ ...options, ...(live ? { live } : { paused: true }) });
    const client = clientOf(twin.url);
    const ask = async (method, route, body) => [`${method} ${route}`, await client(method, route, body)];
    try {
      yield* answers(ask, twin.url);
    } finally {
      await twin.close();
    }
  }
}

async function* simulationAnswers(ask, url) {
  const socket = new WebSocket(`${url.replace('http', 'ws')}/ws`);
  const message = async () => {
    const [data] = await once(socket, 'message');
    const { patch, state, ...body } = JSON.parse(data);
    return ['/ws', { status: 101, body: { ...body, state: state && {}, patch: patch && [] } }];
  };
  yield await message();
  const patch = message();
  for (const action of ['step', 'play', 'pause', 'reset']) yield ask('POST', '/api/control', { action });
  yield await patch;
  socket.close();
  yield ask('POST', '/api/control', { action: 'speed', value: 2 });
  yield ask('POST', '/api/events', []);
  yield ask('POST', '/api/session', {});
  yield ask('GET', '/healthz');
  yield ['GET /', { status: (await fetch(url)).status }];
}

async function* liveAnswers(ask, url) {
  const events = JSON.parse(readFileSync(fixture('events.json'), 'utf8'));
  yield ask('POST', '/api/events', events);
  yield ask('POST', '/api/events', { id: 'bad', time: 1, type: 'up', machine: 'nowhere' });
  yield ask('POST', '/api/control', { action: 'play' });
  yield ask('GET', '/api/events');
  yield ask('GET', '/api/state?at=2');
  const hasForecast = ({ state }) => state.forecast?.time === state.time;
  while (!hasForecast((await ask('GET', '/api/state'))[1].body))
    await new Promise((go) => setTimeout(go, 20));
  yield ask('GET', '/api/state');

  const common = { seed: 2, objectives: ['makespan'], evaluations: 500, replications: 100 };
  const recovery = ['wait', 'reroute', 'replan'];
  yield ask('POST', '/api/whatif', { ...common, down: 'w1@now+8', recovery, timelines: true });
  yield ask('POST', '/api/whatif', { down: [{ machine: 'w1', at: 12, for: 2 }], nominal: true });
  yield ask('POST', '/api/replan', { seconds: 0.2 });
  const replan = await ask('POST', '/api/replan', {
    ...common,
    weights: { makespan: 1 },
    robust: true,
    freeze: 1,
  });
  yield replan;
  yield ask('PUT', '/api/plan', replan[1].body.plan);
  yield ask('GET', '/api/plan');

  const metrics = await fetch(`${url}/metrics`);
  const names = (await metrics.text()).match(/(?<=^# TYPE )\w+/gm);
  yield [
    'GET /metrics',
    { status: metrics.status, body: Object.fromEntries(names.map((name) => [name, null])) },
  ];
}
