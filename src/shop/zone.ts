import { IANAZone, Info, type Zone } from 'luxon';

const DAY = 86_400_000;

/** Asking the system for an offset is slow, and laying out shifts asks a dozen times a day. This asks once. */
class RememberingZone extends IANAZone {
  private readonly offsetByDay = new Map<number, number>();

  /** Clocks never change twice in a day, so a day that ends with the offset it began with has no other. */
  override offset(time: number): number {
    const day = Math.floor(time / DAY);
    const offset = this.offsetAsDayBegins(day);
    return offset === this.offsetAsDayBegins(day + 1) ? offset : super.offset(time);
  }

  private offsetAsDayBegins(day: number): number {
    const offset = this.offsetByDay.get(day) ?? super.offset(day * DAY);
    this.offsetByDay.set(day, offset);
    return offset;
  }
}

const zones = new Map<string, Zone>();

/** The zone that luxon knows by this name, only quicker. */
export function zoneNamed(name: string): Zone {
  let zone = zones.get(name);
  if (zone === undefined) {
    zone = Info.normalizeZone(name);
    if (zone.type === 'iana') zone = new RememberingZone(zone.name);
    zones.set(name, zone);
  }
  return zone;
}
