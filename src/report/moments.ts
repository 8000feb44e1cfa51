import { type Clock, localTime, toMs } from '../shop/time.js';
import { hours } from './format.js';

/** An instant as its users know it: `Mon 1 Mar 06:00` where the scenario has a `start`, else `47.9 h`. */
export const moment = (clock: Clock, time: number): string =>
  clock.dated ? localTime(clock, toMs(time)).toFormat('ccc d LLL HH:mm') : duration(time);

export const duration = (time: number): string => `${hours(time)} h`;

/** The date of an instant that is shown in hours, where the scenario has dates. */
export const dateOf = (clock: Clock, time: number): string | undefined =>
  clock.dated ? moment(clock, time) : undefined;

/** An instant in a sentence: `Mon 22 Mar 09:00 (507.0 h)`, or the hours alone where the scenario has no dates. */
export const momentAndHours = (clock: Clock, time: number): string =>
  clock.dated ? `${moment(clock, time)} (${duration(time)})` : duration(time);

/** An instant in a table whose other figures are hours: its date, or else its bare number. */
export const instantCell = (clock: Clock, time: number): string => dateOf(clock, time) ?? hours(time);

/** An instant after "at", "from" or "until": its date, or else `hour 47.9`. */
export const pointInTime = (clock: Clock, time: number): string =>
  dateOf(clock, time) ?? `hour ${hours(time)}`;
