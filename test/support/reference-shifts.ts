const [HOUR, DAY] = [3_600_000, 86_400_000];
const WEEKDAYS = ['sun', 'mon', 'tue', 'wed', 'thu', 'fri', 'sat'];
const formats = new Map();

/** Tells whether a machine is on shift at an hour, and how many of a crew are, by reading the clock on the wall. */
export function shiftClock(
  { start = '2024-01-01T00:00', timeZone = 'UTC', shifts = [], holidays = [], crews },
  tick,
) {
  if (!formats.has(timeZone)) {
    formats.set(
      timeZone,
      new Intl.DateTimeFormat('sv', { timeZone, dateStyle: 'short', timeStyle: 'short' }),
    );
  }
  const wallAt = (instant) => Date.parse(`${formats.get(timeZone).format(instant).replace(' ', 'T')}Z`);
  const firstReading = Date.parse(`${start}Z`);
  const origin = firstReading - (wallAt(firstReading) - firstReading);
  const readings = [firstReading];
  const timeOfDay = (text) => Date.parse(`1970-01-01T${text}Z`);

  const underWay = (own, hour) => {
    // When the clock is put back, no shift begins or ends a second time.
    while (readings.length <= hour / tick) {
      readings.push(Math.max(readings.at(-1), wallAt(origin + readings.length * tick * HOUR)));
    }
    const wall = readings[hour / tick];
    const midnight = wall - (wall % DAY);
    return own.filter(({ from, to, days = WEEKDAYS, dates }) =>
      [midnight - DAY, midnight].some((day) => {
        const date = new Date(day);
        const [begins, ends] = [day + timeOfDay(from), day + timeOfDay(to) + (to <= from ? DAY : 0)];
        const today = date.toISOString().slice(0, 10);
        const isWorked = dates
          ? dates.includes(today)
          : days.includes(WEEKDAYS[date.getUTCDay()]) && !holidays.includes(today);
        return isWorked && begins <= wall && wall < ends;
      }),
    );
  };
  const isAlwaysOn = (own) => own.every(({ dates }) => dates);

  return {
    isOn(machine, hour) {
      const own = shifts.filter(({ machines }) => [machines].flat().includes(machine));
      return isAlwaysOn(own) || underWay(own, hour).length > 0;
    },
    onDuty(crew, hour) {
      const own = shifts.filter((shift) => shift.crews?.[crew] !== undefined);
      if (isAlwaysOn(own)) return crews[crew];
      return Math.min(
        crews[crew],
        underWay(own, hour).reduce((sum, shift) => sum + shift.crews[crew], 0),
      );
    },
  };
}
