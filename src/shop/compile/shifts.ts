import { type Scenario, WEEKDAYS } from '../format/scenario.js';
import type { Path } from '../input/errors.js';
import { unknownName } from '../input/suggest.js';
import type { Shift, Shop } from '../shop.js';
import { parseDate } from '../time.js';
import type { Context } from './context.js';

type ShiftSpec = NonNullable<Scenario['shifts']>[number];

/** The machines' shifts, and the crews with theirs. */
export function compileShifts(context: Context): Pick<Shop, 'shifts' | 'crews'> {
  const { scenario, problems } = context;
  const ofMachine = context.machines.map((): Shift[] => []);
  const ofCrew = context.crews.map((): Shift[] => []);
  const firstEntry = new Map<number, number>();
  scenario.shifts?.forEach((spec, index) => {
    const path = ['shifts', index];
    const hours = { entry: index, ...compileHours(context, spec, path) };
    const crews = Object.entries(spec.crews ?? {});
    if (spec.machines === undefined && crews.length === 0)
      problems.add(path, 'a shift must name machines, crews or both');
    for (const machine of context.machinesNamed(spec.machines ?? [], [...path, 'machines'])) {
      ofMachine[machine].push({ ...hours, members: 1 });
      if (!spec.dates && !firstEntry.has(machine)) firstEntry.set(machine, index);
    }
    for (const [name, members] of crews)
      ofCrew[context.crewNamed(name, [...path, 'crews', name])]?.push({ ...hours, members });
  });
  for (const [machine, index] of firstEntry) {
    if (ofMachine[machine].some((shift) => shift.weekdays.length > 0)) continue;
    const message = `${context.machines[machine]} has no working time, as none of its shifts has a day`;
    problems.add(['shifts', index, 'days'], message);
  }
  // Overtime only adds hours, and there are none to add to what is always on.
  const hasRegularShift = (crew: string): boolean =>
    scenario.shifts?.some(({ crews = {}, dates }) => !dates && Object.hasOwn(crews, crew)) ?? false;
  return {
    shifts: ofMachine.map((shifts, machine) => (firstEntry.has(machine) ? shifts : [])),
    crews: context.crews.map(({ name, size }, crew) => ({
      name,
      size,
      shifts: hasRegularShift(name) ? ofCrew[crew] : [],
    })),
  };
}

function compileHours(
  context: Context,
  { from, to, days = [...WEEKDAYS], dates }: ShiftSpec,
  path: Path,
): Omit<Shift, 'entry' | 'members'> {
  if (secondsOfDay(from) === secondsOfDay('24:00'))
    context.problems.add([...path, 'from'], 'a shift cannot start at 24:00; write "00:00"');
  const weekdays = days.map((day, position) => weekdayOf(context, day, [...path, 'days', position]));
  return {
    from: secondsOfDay(from),
    to: secondsOfDay(to),
    weekdays: dates ? [] : weekdays,
    dates: checkedDates(context, dates, [...path, 'dates']),
  };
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

export const compileHolidays = (context: Context): Set<string> =>
  new Set(checkedDates(context, context.scenario.holidays, ['holidays']));

function checkedDates(context: Context, dates: readonly string[] | undefined, path: Path): string[] {
  return (dates ?? []).filter((day, index) => {
    if (day.length === 10 && parseDate(day, 'UTC') !== undefined) return true;
    context.problems.add(
      [...path, index],
      `cannot read ${JSON.stringify(day)}; expected a date such as 2027-03-29`,
    );
    return false;
  });
}
