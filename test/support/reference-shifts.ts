const [HOUR, DAY] = [3_600_000, 86_400_000];
const WEEKDAYS = ['sun', 'mon', 'tue', 'wed', 'thu', 'fri', 'sat'];
const formats = new Map();

/** Tells whether a machine is on shift at an hour, by reading the clock on the wall. */
export function shiftClock(
  { start = '2024-01-01T00:00', timeZone = 'UTC', shifts = [], holidays = [] },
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

  return (machine, hour) => {
    const own = shifts.filter(({ machines }) => [machines].flat().includes(machine));
    if (own.length === 0) return true;
    // When the clock is put back, no shift begins or ends a second time.
    while (readings.length <= hour / tick) {
      readings.push(Math.max(readings.at(-1), wallAt(origin + readings.length * tick * HOUR)));
    }
    const wall = readings[hour / tick];
    const midnight = wall - (wall % DAY);
    return own.some(({ from, to, days = WEEKDAYS }) =>
      [midnight - DAY, midnight].some((day) => {
        const date = new Date(day);
        const [begins, ends] = [day + timeOfDay(from), day + timeOfDay(to) + (to <= from ? DAY : 0)];
        const isWorked =
          days.includes(WEEKDAYS[date.getUTCDay()]) && !holidays.includes(date.toISOString().slice(0, 10));
        return isWorked && begins <= wall && wall < ends;
      }),
    );
  };
}
