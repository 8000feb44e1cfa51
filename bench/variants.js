// The rows of variants.csv in the data folder, and the shops that they stand for.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';

export function variantsIn(data) {
  const lines = readFileSync(join(data, 'variants.csv'), 'utf8').trim().split(/\r?\n/).slice(1);
  return lines.map((line) => {
    const [variant, file, parameter, optimum] = line.split(',');
    const name = [variant, basename(file, '.txt'), parameter].join(' ').trim();
    return { variant, name, file: join(data, file), parameter: Number(parameter), optimum: Number(optimum) };
  });
}

/** A classic job shop as a scenario. `step` and `order` give further keys for each step and each job. */
export function jobShop(file, { step = () => ({}), order = () => ({}), ...more } = {}) {
  const [jobCount, machineCount, ...pairs] = readFileSync(file, 'utf8').trim().split(/\s+/).map(Number);
  const machines = Array.from({ length: machineCount }, (_, index) => `m${index}`);
  const routes = Array.from({ length: jobCount }, (_, job) =>
    machines.map((_, position) => {
      const at = 2 * (job * machineCount + position);
      return { machine: machines[pairs[at]], time: pairs[at + 1] };
    }),
  );
  const stepsOf = (route) =>
    route.map(({ machine, time }, position) => ({
      step: `o${position}`,
      time: { [machine]: time },
      ...step(machine, route[position - 1]?.machine),
    }));
  const workOf = (route) => route.reduce((sum, { time }) => sum + time, 0);
  return {
    version: 1,
    machines,
    groups: { all: machines },
    products: Object.fromEntries(routes.map((route, job) => [`j${job}`, stepsOf(route)])),
    orders: routes.map((route, job) => ({
      id: `j${job}`,
      product: `j${job}`,
      ...order(job / jobCount, workOf(route)),
    })),
    ...more,
  };
}

/** By variant: the scenario of a row. */
export const SHOPS = {
  assembly: ({ file }) => file,
  operators: ({ file, parameter }) =>
    jobShop(file, { crews: { operators: parameter }, step: () => ({ needs: { operators: 1 } }) }),
  blocking({ file }) {
    const step = (machine, previous) => ({
      occupies: { [`at-${machine}`]: 1 },
      ...(previous && { vacates: { [`at-${previous}`]: 1 } }),
    });
    const scenario = jobShop(file, { step });
    return {
      ...scenario,
      spaces: Object.fromEntries(scenario.machines.map((machine) => [`at-${machine}`, 1])),
    };
  },
  // The first fifth of the jobs count four times, and the last fifth once.
  tardiness: ({ file, parameter }) =>
    jobShop(file, {
      order: (share, work) => ({
        due: Math.floor(parameter * work + 1e-9),
        priority: share < 0.2 ? 4 : share < 0.8 ? 2 : 1,
      }),
    }),
};

/** Every machine works from midnight to 16:00. */
export const onOneShift = (file) =>
  jobShop(file, { shifts: [{ machines: 'all', from: '00:00', to: '16:00' }] });
export const workingHours = (hours) => 16 * Math.floor(hours / 24) + (hours % 24);

/** Three shifts of 16 h that begin 4 h apart, two outages on each machine, and a setup between unlike jobs. */
export function withEverything(file) {
  const scenario = jobShop(file);
  const { machines, orders } = scenario;
  const clock = (hour) => `${String(hour % 24).padStart(2, '0')}:00`;
  const shifts = machines.map((machine, index) => {
    const from = 2 + 4 * (index % 3);
    return { machines: machine, from: clock(from), to: clock(from + 16) };
  });
  const outages = machines.flatMap((machine, index) =>
    [100, 1000].map((first) => ({ machines: machine, at: first + ((index * 331) % 800), for: 48 })),
  );
  const setups = orders
    .filter((_, job) => job % 3 === 0)
    .flatMap(({ product }) => [
      { machines: 'all', to: product, time: 12 },
      { machines: 'all', from: product, time: 6 },
    ]);
  return { ...scenario, shifts, outages, setups };
}
