// The planned pile shop in simjs, with entities, events and timers. Reads the work from stdin.
import { readFileSync } from 'node:fs';

// The package is built for browsers, and publishes itself only on `window`.
globalThis.window = {};
await import('simjs');
const { Sim, Entity, Event, Random } = globalThis.window.Sim;

const shop = JSON.parse(readFileSync(0, 'utf8'));
const random = new Random(shop.seed);

class Machine extends Entity {
  start(runs, done) {
    this.runs = runs;
    this.done = done;
    this.position = 0;
    this.failure = shop.machines[this.name];
    this.toFailure = this.failure ? random.exponential(1 / this.failure.between) : Infinity;
    this.awaitNext();
  }

  awaitNext() {
    if (this.position === this.runs.length) return;
    const [job, step] = this.runs[this.position];
    if (step === 0) this.begin();
    else this.waitEvent(this.done[job][step - 1]).done(this.begin);
  }

  begin() {
    const [job, step] = this.runs[this.position];
    const { time, slack } = shop.jobs[job][step];
    this.left = time[this.name] + random.uniform(slack[0], slack[1]);
    this.work();
  }

  work() {
    if (this.left > this.toFailure) this.setTimer(this.toFailure).done(this.fail);
    else this.setTimer(this.left).done(this.finish);
  }

  fail() {
    this.left -= this.toFailure;
    this.toFailure = random.exponential(1 / this.failure.between);
    this.setTimer(random.exponential(1 / this.failure.repair)).done(this.work);
  }

  finish() {
    const [job, step] = this.runs[this.position++];
    this.toFailure -= this.left;
    this.done[job][step].fire(true);
    this.awaitNext();
  }
}

function makespan() {
  const sim = new Sim();
  const done = shop.jobs.map((route) => route.map(() => new Event('done')));
  for (const [name, runs] of Object.entries(shop.plan)) sim.addEntity(Machine, name, runs, done);
  sim.simulate(Infinity);
  return sim.time();
}

// Warmed up like piletwin, so that neither is timed while being compiled.
for (let replication = 0; replication < 2000; replication++) makespan();
const began = performance.now();
const makespans = Array.from({ length: shop.replications }, makespan);
const seconds = (performance.now() - began) / 1000;
const mean = makespans.reduce((sum, value) => sum + value) / makespans.length;
const sd = Math.sqrt(makespans.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (makespans.length - 1));
console.log(JSON.stringify({ seconds, makespan: { mean, sd } }));
