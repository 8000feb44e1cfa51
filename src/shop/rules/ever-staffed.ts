import { type Need, NONE, type Shift, type Shop } from '../shop.js';

const DAY = 86_400;
/** Days are counted from 1 January 1970, a Thursday. Its first week stands for every ordinary one. */
const ORDINARY_WEEK = [0, 1, 2, 3, 4, 5, 6];
const weekdayOf = (day: number): number => ((((day + 3) % 7) + 7) % 7) + 1;
const dayOf = (date: string): number => Date.parse(date) / 1000 / DAY;

const answers = new WeakMap<Shop, Map<string, boolean>>();

/**
 * Whether there is any moment, by the clock on the wall, at which all of `needs` are on duty together while
 * `machine` is on. With NONE for the machine, the crews alone count.
 */
export function isEverStaffed(shop: Shop, machine: number, needs: readonly Need[]): boolean {
  const demands = needs
    .map(({ crew, members }) => ({ shifts: shop.crews[crew].shifts, members }))
    .filter(({ shifts }) => shifts.length > 0);
  if (demands.length === 0) return true;
  if (machine !== NONE && shop.shifts[machine].length > 0)
    demands.push({ shifts: shop.shifts[machine], members: 1 });

  const known = answers.get(shop) ?? new Map<string, boolean>();
  const key = JSON.stringify([machine, needs]);
  const answer =
    known.get(key) ??
    // Numbers rise only as a shift begins.
    beginningsOf(demands.flatMap(({ shifts }) => shifts)).some((moment) =>
      demands.every(({ shifts, members }) => onDutyAt(shifts, moment) >= members),
    );
  answers.set(shop, known.set(key, answer));
  return answer;
}

function beginningsOf(shifts: readonly Shift[]): number[] {
  const overtime = shifts.flatMap(({ dates }) => dates.map(dayOf));
  const days = new Set([...ORDINARY_WEEK, ...overtime, ...overtime.map((day) => day + 1)]);
  const seconds = [...new Set(shifts.map(({ from }) => from))];
  return [...days].flatMap((day) => seconds.map((second) => day * DAY + second));
}

function onDutyAt(shifts: readonly Shift[], moment: number): number {
  const isUnderWay = ({ from, to, weekdays, dates }: Shift): boolean => {
    const day = Math.floor((moment - from) / DAY);
    const isWorked = weekdays.includes(weekdayOf(day)) || dates.some((date) => dayOf(date) === day);
    return isWorked && moment < day * DAY + (to > from ? to : to + DAY);
  };
  return shifts.filter(isUnderWay).reduce((sum, { members }) => sum + members, 0);
}
