import { rangeOf } from '../distribution.js';
import { WEEKDAYS } from '../format/scenario.js';
import type { Path } from '../input/errors.js';
import { unknownName } from '../input/suggest.js';
import type { FailureClock, Outage, Product, Setup, Shift } from '../shop.js';
import { parseDate, toHours } from '../time.js';
import type { Context } from './context.js';
import { compileDistribution } from './distributions.js';

export function compileOutages(context: Context): Outage[] {
  const outages = (context.scenario.outages ?? []).flatMap((outage, index) => {
    const at = context.instant(outage.at, ['outages', index, 'at']);
    const to = at + context.duration(outage.for, ['outages', index, 'for']);
    const machines = context.machinesNamed(outage.machines, ['outages', index, 'machines']);
    return machines.map((machine) => ({ machine, from: Math.max(0, at), to }));
  });
  return outages.filter(({ from, to }) => from < to).sort((a, b) => a.from - b.from);
}

export function compileFailures(context: Context, products: readonly Product[]): FailureClock[] {
  return (context.scenario.failures ?? []).flatMap((failure, index) => {
    const path = ['failures', index];
    const between = compileDistribution(context, failure.between, [...path, 'between']);
    const repair = compileDistribution(context, failure.repair, [...path, 'repair']);
    const machines = context.machinesNamed(failure.machines, [...path, 'machines']);
    const longestGap = Math.round(rangeOf(between)[1]);
    const fault =
      longestGap < 1 ? 'expected a time above 0' : endlessRestart(context, products, machines, longestGap);
    if (fault) context.problems.add([...path, 'between'], fault);
    return machines.map((machine) => ({ machine, between, repair, busy: failure.clock !== 'calendar' }));
  });
}

function endlessRestart(
  context: Context,
  products: readonly Product[],
  machines: number[],
  longestGap: number,
): string | undefined {
  for (const step of products.flatMap((product) => product.steps).filter((step) => step.restarts)) {
    const leastSlack = step.slack ? Math.round(rangeOf(step.slack)[0]) : 0;
    const machine = machines.find((m) => step.machines.includes(m) && step.time[m] + leastSlack > longestGap);
    if (machine === undefined) continue;
    return (
      `${step.name} of ${products[step.product].name} can never finish on ${context.machines[machine]}: it takes ` +
      `${toHours(step.time[machine] + leastSlack)} h and must restart after a failure, and failures come at most ` +
      `${toHours(longestGap)} h apart`
    );
  }
  return undefined;
}

export function compileShifts(context: Context): Shift[][] {
  const shifts = context.machines.map((): Shift[] => []);
  const firstEntry = new Map<number, number>();
  context.scenario.shifts?.forEach(({ machines, from, to, days = WEEKDAYS }, index) => {
    const weekdays = days.map((day, position) =>
      weekdayOf(context, day, ['shifts', index, 'days', position]),
    );
    const shift = { from: secondsOfDay(from), to: secondsOfDay(to), weekdays };
    if (shift.from === secondsOfDay('24:00')) {
      context.problems.add(['shifts', index, 'from'], 'a shift cannot start at 24:00; write "00:00"');
    }
    for (const machine of context.machinesNamed(machines, ['shifts', index, 'machines'])) {
      shifts[machine].push(shift);
      if (!firstEntry.has(machine)) firstEntry.set(machine, index);
    }
  });
  for (const [machine, index] of firstEntry) {
    if (shifts[machine].some((shift) => shift.weekdays.length > 0)) continue;
    const message = `${context.machines[machine]} has no working time, as none of its shifts has a day`;
    context.problems.add(['shifts', index, 'days'], message);
  }
  return shifts;
}

/** `mon`, `Mon` and `Monday` are all 1. */
function weekdayOf(context: Context, day: string, path: Path): number {
  const weekday = WEEKDAYS.findIndex((name) => day.toLowerCase().startsWith(name)) + 1;
  if (weekday === 0) context.problems.add(path, unknownName('day', day, WEEKDAYS));
  return weekday;
}

function secondsOfDay(time: string): number {
  const [hours, minutes, seconds = 0] = time.split(':').map(Number);
  return hours * 3600 + minutes * 60 + seconds;
}

export function compileHolidays(context: Context): Set<string> {
  context.scenario.holidays?.forEach((day, index) => {
    if (day.length === 10 && parseDate(day, 'UTC') !== undefined) return;
    context.problems.add(
      ['holidays', index],
      `cannot read ${JSON.stringify(day)}; expected a date such as 2027-03-29`,
    );
  });
  return new Set(context.scenario.holidays);
}

export function compileSetups(context: Context, products: readonly Product[]): Setup[][] {
  const known = {
    product: new Set(products.map((product) => product.name)),
    step: new Set(products.flatMap((product) => product.steps.map((step) => step.name))),
  };
  const setups = context.machines.map((): Setup[] => []);
  context.scenario.setups?.forEach((spec, index) => {
    const { when = 'product' } = spec;
    const [from, to] = (['from', 'to'] as const).map((key) => {
      if (spec[key] === undefined) return null;
      const name = String(spec[key]);
      if (!known[when].has(name))
        context.problems.add(['setups', index, key], unknownName(when, name, known[when]));
      return name;
    });
    const setup = { when, from, to, time: context.duration(spec.time, ['setups', index, 'time']) };
    for (const machine of context.machinesNamed(spec.machines, ['setups', index, 'machines'])) {
      setups[machine].push(setup);
    }
  });
  const specificity = ({ from, to }: Setup): number => Number(from !== null) + Number(to !== null);
  return setups.map((entries) => entries.sort((a, b) => specificity(b) - specificity(a)));
}
