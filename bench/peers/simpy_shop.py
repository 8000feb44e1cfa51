"""The pile shop in SimPy, after its machine shop example. Reads the work from stdin and prints its figures."""

import json
import random
import statistics
import sys
import time

import simpy


class Machine:
    def __init__(self, env, name, failure):
        self.env = env
        self.name = name
        self.failure = failure
        self.to_failure = random.expovariate(1 / failure["between"]) if failure else float("inf")

    def work(self, run):
        left = run["time"][self.name] + random.uniform(*run["slack"])
        while left > self.to_failure:
            left -= self.to_failure
            yield self.env.timeout(self.to_failure)
            yield self.env.timeout(random.expovariate(1 / self.failure["repair"]))
            self.to_failure = random.expovariate(1 / self.failure["between"])
        self.to_failure -= left
        yield self.env.timeout(left)


def replay(env, shop, machines):
    """Each machine is a process that takes its planned runs in order, once the step before is done."""
    done = [[env.event() for _ in route] for route in shop["jobs"]]

    def operate(machine, runs):
        for job, step in runs:
            if step > 0:
                yield done[job][step - 1]
            yield from machine.work(shop["jobs"][job][step])
            done[job][step].succeed()

    for name, runs in shop["plan"].items():
        env.process(operate(machines[name], runs))


def fifo(env, shop, machines):
    """Each pile is a process that asks a stage's store for a machine, and gets the fastest free one."""
    pools = {}
    for route in shop["jobs"]:
        for run in route:
            if run["pool"] not in pools:
                pools[run["pool"]] = pool = simpy.PriorityStore(env)
                pool.items = list(enumerate(run["time"]))

    def pile(route):
        for run in route:
            pool = pools[run["pool"]]
            rank, name = yield pool.get()
            yield from machines[name].work(run)
            pool.put((rank, name))

    for route in shop["jobs"]:
        env.process(pile(route))


def makespan(shop):
    env = simpy.Environment()
    machines = {name: Machine(env, name, failure) for name, failure in shop["machines"].items()}
    (replay if shop.get("plan") else fifo)(env, shop, machines)
    env.run()
    return env.now


shop = json.load(sys.stdin)
random.seed(shop["seed"])
began = time.perf_counter()
makespans = [makespan(shop) for _ in range(shop["replications"])]
seconds = time.perf_counter() - began
summary = {"mean": statistics.mean(makespans), "sd": statistics.stdev(makespans)}
print(json.dumps({"seconds": seconds, "makespan": summary}))
