"""A reel-level plant in SimPy, with shifts, failures, setups and rework. Reads the work from stdin and prints its figures."""

import heapq
import json
import math
import random
import statistics
import sys
import time

import simpy

DAY = 24


def lognormal(mean, sd):
    variance = math.log(1 + (sd / mean) ** 2)
    return random.lognormvariate(math.log(mean) - variance / 2, math.sqrt(variance))


class Machine:
    """Its shift begins at hour 0 of each day. It fails by the hours that it has worked, and is repaired around the clock."""

    def __init__(self, env, name, spec):
        self.env = env
        self.name = name
        self.spec = spec
        self.product = None
        self.to_failure = random.expovariate(1 / spec["between"])

    def spend(self, hours):
        while True:
            today = self.env.now % DAY
            shift_left = max(0, self.spec["shift"] - today)
            if hours <= shift_left:
                yield self.env.timeout(hours)
                return
            hours -= shift_left
            yield self.env.timeout(DAY - today)

    def work(self, product, hours):
        if self.spec["setup"] and self.product not in (None, product):
            yield from self.spend(self.spec["setup"])
        self.product = product
        while hours > self.to_failure:
            hours -= self.to_failure
            yield from self.spend(self.to_failure)
            yield self.env.timeout(lognormal(**self.spec["repair"]))
            self.to_failure = random.expovariate(1 / self.spec["between"])
        self.to_failure -= hours
        yield from self.spend(hours)


class Pool:
    """Machines that do the same steps on the same shift. Ready runs go lowest rank first, then first come."""

    def __init__(self, env, spec):
        self.env = env
        self.shift = spec["shift"]
        self.free = {name: Machine(env, name, spec) for name in spec["machines"]}
        self.ready = []
        env.process(self.open_each_day())

    def open_each_day(self):
        while True:
            self.dispatch()
            yield self.env.timeout(DAY)

    def add(self, pile, step, run):
        heapq.heappush(self.ready, (run["rank"], self.env.now, run["number"], pile, step, run))

    def dispatch(self):
        while self.ready and self.free and self.env.now % DAY < self.shift:
            *_, pile, step, run = heapq.heappop(self.ready)
            name = next(name for name in run["machines"] if name in self.free)
            self.env.process(pile.operate(step, self.free.pop(name)))


class Pile:
    """Each step has a stock before it, and a run is ready once the units that it takes have come in."""

    def __init__(self, env, pools, job):
        self.env = env
        self.pools = pools
        self.product = job["product"]
        self.route = job["route"]
        self.received = [0] * (len(self.route) + 1)
        self.done = env.event()
        for run in self.route[0]["runs"]:
            self.offer(0, run)

    def offer(self, step, run):
        if run["notBefore"] > self.env.now:
            self.env.process(self.hold_back(step, run))
        else:
            self.pool_of(step).add(self, step, run)

    def hold_back(self, step, run):
        yield self.env.timeout(run["notBefore"] - self.env.now)
        self.pool_of(step).add(self, step, run)
        self.pool_of(step).dispatch()

    def pool_of(self, step):
        return self.pools[self.route[step]["pool"]]

    def operate(self, step, machine):
        spec = self.route[step]
        hours = spec["time"][machine.name] + random.uniform(*spec["slack"])
        if spec["rework"] and random.random() < spec["rework"]["chance"]:
            low, mode, high = spec["rework"]["time"]["triangular"]
            hours += random.triangular(low, high, mode)
        yield from machine.work(self.product, hours)
        pool = self.pool_of(step)
        pool.free[machine.name] = machine
        self.deliver(step + 1)
        pool.dispatch()

    def deliver(self, step):
        self.received[step] += 1
        if step == len(self.route):
            if self.received[step] == len(self.route[-1]["runs"]):
                self.done.succeed(self.env.now)
            return
        supplied, spare = divmod(self.received[step], self.route[step]["takes"])
        if spare == 0:
            self.offer(step, self.route[step]["runs"][supplied - 1])
            self.pool_of(step).dispatch()


def completions(plant):
    env = simpy.Environment()
    pools = {name: Pool(env, spec) for name, spec in plant["pools"].items()}
    piles = [Pile(env, pools, job) for job in plant["jobs"]]
    env.run(until=env.all_of([pile.done for pile in piles]))
    return [pile.done.value for pile in piles]


def summary(values):
    return {"mean": statistics.mean(values), "sd": statistics.stdev(values)}


plant = json.load(sys.stdin)
random.seed(plant["seed"])
began = time.perf_counter()
samples = [completions(plant) for _ in range(plant["replications"])]
seconds = time.perf_counter() - began
print(
    json.dumps(
        {
            "seconds": seconds,
            "makespan": summary([max(sample) for sample in samples]),
            "totalCompletion": summary([sum(sample) for sample in samples]),
        }
    )
)
