// Spaces at their plainest: a start is held back exactly if no order of the remaining starts could finish all jobs.

const sum = (items, amountOf) => items.reduce((total, item) => total + amountOf(item), 0);
const growth = ({ spec }, space) => (spec.occupies?.[space] ?? 0) - (spec.vacates?.[space] ?? 0);

/** Whether `run` fits beside the jobs of `holding`, given the runs that have started. */
const fits = (spaces, holding, run) =>
  Object.entries(spaces).every(
    ([space, size]) =>
      growth(run, space) <= 0 || sum([...holding, run], (other) => growth(other, space)) <= size,
  );

export function hasRoom({ scenario, runs }, run) {
  const open = new Set(runs.filter(({ end }) => end === undefined).map(({ job }) => job));
  const holding = runs.filter(({ start, job }) => start !== undefined && open.has(job));
  return fits(scenario.spaces ?? {}, holding, run);
}

/** Tries every order, with runs that take no time. `isSupplied(run, done)` tells whether a run could start. */
export function leavesAWayOut({ scenario: { spaces = {} }, runs }, run, isSupplied) {
  const needsRoom = (other) => Object.keys(spaces).some((space) => growth(other, space) > 0);
  if (!needsRoom(run)) return true;
  const begun = runs.filter((other) => other.start !== undefined || other === run);
  // A job that has not begun can wait for an empty floor.
  const all = runs.filter(({ job }) => begun.some((other) => other.job === job));
  const tried = new Set();
  const canFinish = (done) => {
    const left = all.filter((other) => !done.includes(other));
    const key = left.map(({ job, step }) => `${job} ${step}`).join();
    if (left.length === 0) return true;
    if (tried.has(key)) return false;
    tried.add(key);
    const holding = done.filter(({ job }) => left.some((other) => other.job === job));
    const next = left.filter((other) => isSupplied(other, done) && fits(spaces, holding, other));
    const harmless = next.find((other) => !needsRoom(other));
    return (harmless ? [harmless] : next).some((other) => canFinish([...done, other]));
  };
  return canFinish(begun);
}
