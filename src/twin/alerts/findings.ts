import { percent } from '../../report/format.js';
import { conductSentences, paceSentences } from '../../report/learned-sentences.js';
import { moment } from '../../report/moments.js';
import type { FloorState } from '../../shop/floor/state.js';
import type { Shop } from '../../shop/shop.js';
import { toHours } from '../../shop/time.js';
import type { Forecast } from '../../study/forecast/forecast.js';
import type { Learned } from '../../study/forecast/learn.js';
import type { Scene } from '../stream/view.js';
import type { Alerts, Finding } from './alerts.js';

/** An alert clears at a better figure than raises it, so that a figure near the line does not raise it again and again. */
const ON_TIME = { raised: 0.8, cleared: 0.9 };
const PACE_CLEARED = 0.05;
const ADHERENCE_CLEARED = 0.85;

export function downFindings({ shop: { machines, clock }, floor }: Scene): Finding[] {
  return machines.flatMap((name, index) => {
    const { stop } = floor.machines[index];
    if (!stop) return [];
    const why = stop.reason === null ? '' : ` (${stop.reason})`;
    const until = stop.until === null ? '' : `, and expected back at ${moment(clock, toHours(stop.until))}`;
    return { subject: name, since: toHours(stop.since), message: `${name} is down${why}${until}.` };
  });
}

/** One for each order at risk, told by its job that is least likely to be on time. */
export function lateFindings(
  { jobs, clock }: Shop,
  floor: FloorState,
  forecast: Forecast,
  alerts: Alerts,
): Finding[] {
  const worst = new Map<string, { chance: number; due: number; p90: number }>();
  for (const { id, order, due } of jobs) {
    if (!Object.hasOwn(forecast.jobs, id) || floor.jobs.get(id)?.completion !== null) continue;
    const { onTime, completion } = forecast.jobs[id];
    const line = worst.get(order)?.chance ?? (alerts.has('late', order) ? ON_TIME.cleared : ON_TIME.raised);
    if (onTime && onTime.probability < line)
      worst.set(order, { chance: onTime.probability, due, p90: completion.p90 });
  }
  return Array.from(worst, ([order, { chance, due, p90 }]) => ({
    subject: order,
    message: `Order ${order} is due at ${moment(clock, toHours(due))}, and its chance of being on time is ${percent(chance)}. It can be promised for ${moment(clock, p90)}.`,
  }));
}

export function modelFindings(learned: Learned, alerts: Alerts): Finding[] {
  const lingers = alerts.has('model', 'pace') && Math.abs(learned.pace - 1) > PACE_CLEARED;
  const message = ["The floor has left the scenario's times.", ...paceSentences(learned)].join(' ');
  return learned.offPace || lingers ? [{ subject: 'pace', message }] : [];
}

export function planFindings(learned: Learned, alerts: Alerts): Finding[] {
  const lingers = alerts.has('plan', 'adherence') && (learned.adherence ?? 1) < ADHERENCE_CLEARED;
  const message = ['The floor has left the plan.', ...conductSentences(learned)].join(' ');
  return learned.offPlan || lingers ? [{ subject: 'adherence', message }] : [];
}
