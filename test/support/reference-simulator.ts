// The shop model at its plainest, as a second opinion on the kernel. It reads the scenario itself, imports
// nothing from src, and looks at everything again each half hour. All times must be multiples of that.
import { assignCrews, needsOf, suffices, take } from './reference-crews.js';
import { shiftClock } from './reference-shifts.js';
import { hasRoom, leavesAWayOut } from './reference-spaces.js';

export const TICK = 0.5;
export const LAST_HOUR = 5000;

/**
 * Runs a scenario with constant slack and failures, by a plan or else by `fifo`. It gives nothing if the work is
 * not done by the last hour. Groups are not supported.
 */
export function referenceRun(scenario, plan?) {
  const runs = runsOf(scenario);
  const shifts = shiftClock(scenario, TICK);
  const machines = scenario.machines.map((id) => ({
    id,
    clocks: entriesFor(scenario.failures, id).map((entry) => ({ ...entry, counted: 0, repairedAt: 0 })),
    spent: { idle: 0, setup: 0, working: 0, down: 0, off: 0 },
  }));
  const queue = plan?.operations
    .toSorted((a, b) => a.start - b.start)
    .map((operation) => ({
      ...operation,
      ...(operation.pinned && {
        alternatives: [],
        notBefore: Math.max(operation.start, operation.notBefore ?? 0),
      }),
      run: runs.find((r) => r.job === operation.job && r.step === operation.step && r.run === operation.run),
    }));
  const shop = { scenario, runs, machines, queue, now: 0 };

  for (; shop.now < LAST_HOUR; shop.now += TICK) {
    // A run of no length starts and finishes within the instant, and so may those that wait for it.
    do {
      finishRuns(shop);
      for (const machine of machines) stopOrRestore(shop, machine, shifts.isOn(machine.id, shop.now));
      noteReadyRuns(shop);
      const free = assignCrews(
        shop,
        Object.fromEntries(
          Object.keys(scenario.crews ?? {}).map((crew) => [crew, shifts.onDuty(crew, shop.now)]),
        ),
      );
      const startOne = plan?.follow === 'priority' ? startByPriority : queue ? startByPlan : startByFifo;
      while (startOne(shop, free));
    } while (machines.some(isFinishing));
    if (runs.every(({ end }) => end !== undefined)) {
      return {
        operations: runs.map(({ job, step, run, machine, start, end }) => ({
          job,
          step,
          run,
          machine,
          start,
          end,
        })),
        machines: machines.map(({ id, spent }) => ({ id, ...spent })),
      };
    }
    for (const machine of machines) passTick(shop, machine);
  }
  return undefined;
}

const entriesFor = (entries = [], id) => entries.filter(({ machines }) => [machines].flat().includes(id));

function runsOf({ orders, products }) {
  const numbers = (count = 1) => Array.from({ length: count }, (_, index) => index + 1);
  return orders.flatMap(({ id, product, quantity = 1, release = 0, lotSize = 1, after = [] }) =>
    numbers(quantity).flatMap((pile) => {
      const job = quantity === 1 ? id : `${id}#${pile}`;
      return products[product].flatMap((spec, position, route) =>
        numbers(spec.runs).map((run) => ({
          job,
          order: String(id),
          awaitedOrders: after.map(String),
          lotSize,
          product,
          release,
          step: spec.step,
          run,
          spec,
          awaitedSteps: stepsBefore(route, position),
        })),
      );
    }),
  );
}

function stepsBefore(route, position) {
  const { after, takes } = route[position];
  if (after) return route.filter(({ step }) => after.includes(step));
  return takes || position === 0 ? [] : [route[position - 1]];
}

const isFinishing = ({ run }) => run && !run.paused && run.setupLeft === 0 && run.workLeft === 0;

function finishRuns({ machines, now }) {
  for (const machine of machines.filter(isFinishing)) {
    machine.run.end = now;
    machine.run = undefined;
  }
}

function stopOrRestore({ scenario, now }, machine, onShift) {
  for (const clock of machine.clocks.filter(({ counted, between }) => counted >= between)) {
    Object.assign(clock, { counted: 0, failedAt: now, repairedAt: Infinity });
  }
  const down =
    machine.clocks.some(({ repairedAt }) => now < repairedAt) ||
    entriesFor(scenario.outages, machine.id).some(
      (outage) => outage.at <= now && now < outage.at + outage.for,
    );
  machine.stop = down ? 'down' : onShift ? undefined : 'off';
  const { run } = machine;
  if (run && machine.stop) run.paused = true;
  if (run && down && run.spec.interrupted === 'restart') run.workLeft = run.work;
}

function isSupplied({ job, run, spec, awaitedSteps }, arrived) {
  const ofJob = arrived.filter((other) => other.job === job);
  const received = (stock) => ofJob.reduce((sum, giver) => sum + (giver.spec.gives?.[stock] ?? 0), 0);
  const hasSupplied = (before) =>
    ofJob.filter((other) => other.spec === before).length >=
    Math.ceil((run * (before.runs ?? 1)) / (spec.runs ?? 1));
  return (
    Object.entries(spec.takes ?? {}).every(([stock, units]) => received(stock) >= run * units) &&
    awaitedSteps.every(hasSupplied)
  );
}

function noteReadyRuns({ runs, now }) {
  const arrived = runs.filter(({ end, spec }) => end + (spec.transfer ?? 0) <= now);
  for (const run of runs.filter(({ readyAt, release }) => readyAt === undefined && release <= now)) {
    const awaitsOrder = runs.some(({ order, end }) => run.awaitedOrders.includes(order) && end === undefined);
    if (isSupplied(run, arrived) && !awaitsOrder) run.readyAt = now;
  }
}

const isFree = ({ run, stop }) => !run && !stop;

const mayDispatch = (shop, free, run) =>
  suffices(free, run) && hasRoom(shop, run) && leavesAWayOut(shop, run, isSupplied);

function startByFifo(shop, free) {
  const waiting = shop.runs.filter(({ readyAt, start }) => readyAt !== undefined && start === undefined);
  for (const run of waiting.sort((a, b) => a.readyAt - b.readyAt)) {
    const { time } = run.spec;
    const [machine] = shop.machines
      .filter((candidate) => isFree(candidate) && candidate.id in time)
      .sort((a, b) => time[a.id] - time[b.id]);
    if (machine && mayDispatch(shop, free, run)) return start(shop, run, machine, free);
  }
}

function startByPriority(shop, free) {
  const rankOf = ({ rank, start }) => rank ?? start;
  const waiting = shop.queue
    .filter(
      ({ run, notBefore = 0 }) =>
        run.readyAt !== undefined && run.start === undefined && notBefore <= shop.now,
    )
    .sort(
      (a, b) =>
        rankOf(a) - rankOf(b) ||
        a.run.readyAt - b.run.readyAt ||
        shop.runs.indexOf(a.run) - shop.runs.indexOf(b.run),
    );
  for (const { run, machine: planned, alternatives } of waiting) {
    const { time } = run.spec;
    const fastestFirst = shop.scenario.machines.filter((id) => id in time).sort((a, b) => time[a] - time[b]);
    const machine = [planned, ...(alternatives ?? fastestFirst)]
      .map((id) => shop.machines.find((candidate) => candidate.id === id))
      .find(isFree);
    if (machine && mayDispatch(shop, free, run)) return start(shop, run, machine, free);
  }
}

function startByPlan(shop, free) {
  const awaited = new Set();
  for (const { run, machine: id, notBefore = 0 } of shop.queue.filter(({ run }) => run.start === undefined)) {
    const machine = shop.machines.find((candidate) => candidate.id === id);
    const resources = [
      machine,
      ...needsOf(run).map(([crew]) => crew),
      ...Object.keys(run.spec.occupies ?? {}),
    ];
    const isNext = !resources.some((resource) => awaited.has(resource));
    if (
      isNext &&
      run.readyAt !== undefined &&
      notBefore <= shop.now &&
      isFree(machine) &&
      suffices(free, run) &&
      hasRoom(shop, run)
    )
      return start(shop, run, machine, free);
    for (const resource of resources) awaited.add(resource);
  }
}

function start({ scenario, now }, run, machine, free) {
  const work = Math.max(0, run.spec.time[machine.id] * run.lotSize + (run.spec.slack ?? 0));
  const goesOn = machine.last?.job === run.job && machine.last.step === run.step;
  const setupLeft =
    (machine.last ? setupOf(scenario, machine, run) : 0) + (goesOn ? 0 : (run.spec.setup ?? 0));
  Object.assign(run, { machine: machine.id, start: now, work, workLeft: work, setupLeft });
  Object.assign(machine, { run, last: run });
  take(free, run);
  return true;
}

function setupOf({ setups }, { id, last }, run) {
  const named = ({ from, to }) => [from, to].filter(Boolean).length;
  const [entry] = entriesFor(setups, id)
    .filter(({ when = 'product' }) => last[when] !== run[when])
    .filter(
      ({ when = 'product', from = last[when], to = run[when] }) => from === last[when] && to === run[when],
    )
    .sort((a, b) => named(b) - named(a));
  return entry?.time ?? 0;
}

function passTick({ now }, { run, stop, spent, clocks }) {
  const status = stop ?? (!run || run.paused ? 'idle' : run.setupLeft > 0 ? 'setup' : 'working');
  spent[status] += TICK;
  if (status === 'setup') run.setupLeft -= TICK;
  if (status === 'working') run.workLeft -= TICK;
  for (const clock of clocks) {
    if (clock.clock === 'calendar' ? now >= clock.repairedAt : status === 'working') clock.counted += TICK;
  }
}
