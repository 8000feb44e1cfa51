import { InputError } from '../../shop/input/errors.js';
import { LIMITS } from '../../shop/input/limits.js';
import { unknownName } from '../../shop/input/suggest.js';
import type { Outage, Shop } from '../../shop/shop.js';
import type { Situation } from '../../shop/snapshot.js';
import { HOUR, parseDuration, parseInstant, toHours } from '../../shop/time.js';

/** A machine or a group going down: `m8@20+8`, or the same by its parts. */
export type Breakdown = string | BreakdownParts;

export interface BreakdownParts {
  machine: string;
  /** Hours, a date, or by default `now`: the moment from which the study starts. */
  at?: number | string;
  /** Hours, or a duration with a unit. */
  for: number | string;
}

export function breakdownsOf(situation: Situation, breakdowns: readonly Breakdown[]): Outage[] {
  return breakdowns.flatMap((breakdown) => {
    try {
      return outagesOf(
        situation,
        breakdown && typeof breakdown === 'object' ? breakdown : partsOf(String(breakdown)),
      );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`down ${JSON.stringify(breakdown)}: ${error.message}`);
    }
  });
}

/** Split at the last of each sign, as a name may hold either, and a date may end in an offset such as +01:00. */
function partsOf(text: string): BreakdownParts {
  const [at, plus] = [text.lastIndexOf('@'), text.lastIndexOf('+')];
  if (at < 1 || plus < at) throw new InputError('expected MACHINE@WHEN+LENGTH, such as m8@20+8');
  return { machine: text.slice(0, at), at: text.slice(at + 1, plus).trim(), for: text.slice(plus + 1) };
}

function outagesOf(
  { shop, from: snapshot }: Situation,
  { machine, at, for: length }: BreakdownParts,
): Outage[] {
  const machines = machinesNamed(shop, machine);
  const now = snapshot?.time ?? 0;
  const from =
    at === undefined || at === 'now'
      ? now
      : parseInstant(typeof at === 'number' ? at : String(at), shop.clock);
  if (!isInRange(from))
    throw new InputError(
      `expected hours, a date from the scenario's start on, or "now" (found ${JSON.stringify(at)})`,
    );
  const to = from + outageLength(length);
  if (from < now && to <= now)
    throw new InputError(
      `it is over by hour ${toHours(now)}, where the study starts; give a later time, or "now"`,
    );
  return machines.map((machine) => ({ machine, from, to }));
}

export function outageLength(length: number | string): number {
  const ms = parseDuration(typeof length === 'number' ? length : String(length));
  if (isInRange(ms)) return ms;
  throw new InputError(
    `expected a length from 0 to ${LIMITS.hours} hours, such as 8 or "90 min" (found ${JSON.stringify(length)})`,
  );
}

const isInRange = (ms: number | undefined): ms is number =>
  ms !== undefined && ms >= 0 && ms <= LIMITS.hours * HOUR;

function machinesNamed({ machines, groups }: Shop, name: string): readonly number[] {
  const found = machines.includes(name) ? [machines.indexOf(name)] : groups.get(name);
  if (found) return found;
  throw new InputError(unknownName('machine or group', String(name), [...machines, ...groups.keys()]));
}
