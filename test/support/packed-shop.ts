import seedrandom from 'seedrandom';

/**
 * A job shop with a plan that takes `hours`, which none can beat: each machine's time is cut into runs with no gap,
 * and runs that follow each other in time are strung into jobs.
 */
export function packedShop(seed, machineCount, hours) {
  const random = seedrandom.tychei(`packed ${seed}`);
  const machines = Array.from({ length: machineCount }, (_, index) => `m${index + 1}`);
  const runs = machines.flatMap((machine) => {
    const own = [];
    for (let start = 0; start < hours; start = own.at(-1).end)
      own.push({ machine, start, end: Math.min(hours, start + 1 + Math.floor(9 * random())) });
    return own;
  });
  const routes = [];
  for (const run of runs.sort((a, b) => a.start - b.start)) {
    const open = routes.filter(
      (route) => route.at(-1).end <= run.start && route.at(-1).machine !== run.machine,
    );
    if (open.length > 0) open[Math.floor(open.length * random())].push(run);
    else routes.push([run]);
  }
  const steps = (route) =>
    route.map(({ machine, start, end }, index) => ({ step: `s${index}`, time: { [machine]: end - start } }));
  const plan = routes.flatMap((route, job) =>
    route.map((run, index) => ({ ...run, job: `j${job}`, step: `s${index}` })),
  );
  const scenario = {
    version: 1,
    machines,
    groups: { all: machines },
    products: Object.fromEntries(routes.map((route, index) => [`p${index}`, steps(route)])),
    orders: routes.map((_, index) => ({ id: `j${index}`, product: `p${index}` })),
  };
  return { scenario, plan };
}
