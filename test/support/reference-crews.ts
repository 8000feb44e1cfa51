// Crews at their plainest: who is free is counted afresh, from the runs and repairs under way.

/** Of a run, or of a failure's repair. */
export const needsOf = (work) => Object.entries((work.spec ?? work).needs ?? {});
export const suffices = (free, work) => needsOf(work).every(([crew, members]) => free[crew] >= members);

export function take(free, work) {
  for (const [crew, members] of needsOf(work)) free[crew] -= members;
}

/** Pauses what the shifts cannot keep, begins repairs and resumes runs. It gives the members left for new runs. */
export function assignCrews({ machines, now }, onDuty) {
  const clocks = machines.flatMap((machine) => machine.clocks);
  const usable = machines
    .filter(({ run, stop }) => run && !stop)
    .map(({ run }) => run)
    .sort((a, b) => a.start - b.start);
  const countFree = () => {
    const free = { ...onDuty };
    for (const clock of clocks) if (clock.failedAt === undefined && now < clock.repairedAt) take(free, clock);
    for (const run of usable) if (!run.paused) take(free, run);
    return free;
  };
  for (const run of usable.toReversed())
    if (needsOf(run).some(([crew]) => countFree()[crew] < 0)) run.paused = true;

  const free = countFree();
  // Work that must wait keeps its claim, if those on duty could serve it.
  const serve = (work) => {
    const isServed = suffices(free, work);
    if (suffices(onDuty, work)) take(free, work);
    return isServed;
  };
  for (const clock of clocks
    .filter(({ failedAt }) => failedAt !== undefined)
    .sort((a, b) => a.failedAt - b.failedAt))
    if (serve(clock)) Object.assign(clock, { failedAt: undefined, repairedAt: now + clock.repair });
  for (const run of usable.filter(({ paused }) => paused)) run.paused = !serve(run);
  return free;
}
