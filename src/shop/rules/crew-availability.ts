import type { Need, Shop } from '../shop.js';
import { type Availabilities, Availability, availabilityOf, shiftsOf } from './availability.js';
import { Calendar, type Duty } from './calendar.js';

const duties = new WeakMap<Shop['crews'], Availabilities>();

/** By crew: how many are on duty when. It is null for a crew that is always there in full. */
export function dutyOf(shop: Shop): Availabilities {
  const duty =
    duties.get(shop.crews) ??
    shop.crews.map(({ name, shifts, size }) =>
      shifts.length === 0 ? null : new Availability(new Calendar(shop, name, shifts, size), []),
    );
  duties.set(shop.crews, duty);
  return duty;
}

const staffed = new WeakMap<Shop, Map<string, Availability>>();

/**
 * When a run can work on `machine`: in its shifts and between its outages, while enough of each crew are on duty.
 * Other runs may still have those members. It is null where that is always.
 */
export function availabilityFor(shop: Shop, machine: number, needs: readonly Need[]): Availability | null {
  const duty = dutyOf(shop);
  if (needs.every(({ crew }) => duty[crew] === null)) return availabilityOf(shop)[machine];
  const known = staffed.get(shop) ?? new Map<string, Availability>();
  const key = JSON.stringify([machine, needs]);
  const availability =
    known.get(key) ??
    new Availability(
      allOf([
        { duty: shiftsOf(shop)[machine], members: 1 },
        ...needs.map(({ crew, members }) => ({ duty: duty[crew], members })),
      ]),
      shop.outages.filter((outage) => outage.machine === machine),
    );
  staffed.set(shop, known.set(key, availability));
  return availability;
}

function allOf(demands: readonly { duty: Duty | null; members: number }[]): Duty {
  return {
    onDuty: (time) => Number(demands.every(({ duty, members }) => !duty || duty.onDuty(time) >= members)),
    nextChange: (time) => Math.min(...demands.map(({ duty }) => duty?.nextChange(time) ?? Infinity)),
  };
}
