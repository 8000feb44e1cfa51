import { type Clock, localTime, toMs } from '../shop/time.js';
import { hours } from './format.js';

/** An instant as its users know it: `Mon 1 Mar 06:00` where the scenario has a `start`, else `47.9 h`. */
export const moment = (clock: Clock, time: number): string =>
  clock.dated ? localTime(clock, toMs(time)).toFormat('ccc d LLL HH:mm') : duration(time);

export const duration = (time: number): string => `${hours(time)} h`;

/** The date of an instant that is shown in hours, where the scenario has dates. */
export const dateOf = (clock: Clock, time: number): string | undefined =>
  clock.dated ? moment(clock, time) : undefined;
