import { IANAZone } from 'luxon';
import type { Scenario } from '../format/scenario.js';
import { type Path, Problems } from '../input/errors.js';
import { LIMITS } from '../input/limits.js';
import { unknownName } from '../input/suggest.js';
import { type Crew, NONE } from '../shop.js';
import { type Clock, HOUR, parseDate, parseDuration, parseInstant } from '../time.js';

type Name = string | number;

/** Reads a scenario's names and times. A fault is noted and a stand-in returned, so that all are found. */
export class Context {
  readonly problems = new Problems();
  readonly machines: string[];
  readonly groups = new Map<string, number[]>();
  readonly crews: readonly Omit<Crew, 'shifts'>[];
  readonly clock: Clock;
  private readonly machineIndex = new Map<string, number>();

  constructor(readonly scenario: Scenario) {
    this.clock = this.readClock();
    this.crews = Object.entries(scenario.crews ?? {}).map(([name, size]) => ({ name, size }));
    this.machines = scenario.machines.map(String);
    this.machines.forEach((name, index) => {
      if (this.machineIndex.has(name)) this.problems.add(['machines', index], `"${name}" is listed twice`);
      else this.machineIndex.set(name, index);
    });
    for (const [group, members] of Object.entries(scenario.groups ?? {})) this.addGroup(group, members);
  }

  isMachine(name: string): boolean {
    return this.machineIndex.has(name);
  }

  /** The machines behind one or more names of machines and groups. */
  machinesNamed(names: Name | Name[], path: Path): number[] {
    if (Array.isArray(names)) {
      return [...new Set(names.flatMap((name, index) => this.machinesNamed(name, [...path, index])))];
    }
    const machine = this.machineIndex.get(String(names));
    const found = machine === undefined ? this.groups.get(String(names)) : [machine];
    if (found) return found;
    this.problems.add(
      path,
      unknownName('machine or group', String(names), [...this.groups.keys(), ...this.machines]),
    );
    return [];
  }

  /** NONE if there is no such crew. */
  crewNamed(name: string, path: Path): number {
    const names = this.crews.map((crew) => crew.name);
    const crew = names.indexOf(name);
    if (crew === NONE) this.problems.add(path, unknownName('crew', name, names));
    return crew;
  }

  duration(value: number | string, path: Path): number {
    const ms = this.signedDuration(value, path);
    if (ms < 0) this.problems.add(path, `${value} is negative; expected 0 or more hours`);
    return Math.max(0, ms);
  }

  signedDuration(value: number | string, path: Path): number {
    return this.bounded(parseDuration(value), value, path, 'hours, or text such as "90 min" or "2 d"');
  }

  /** A date may lie before hour 0; a count of hours may not. */
  instant(value: number | string, path: Path): number {
    if (parseDuration(value) !== undefined) return this.duration(value, path);
    const expected = 'hours from the start, or a date such as 2027-03-01T06:00';
    return this.bounded(parseInstant(value, this.clock), value, path, expected);
  }

  private bounded(ms: number | undefined, value: number | string, path: Path, expected: string): number {
    if (ms === undefined)
      this.problems.add(path, `cannot read ${JSON.stringify(value)}; expected ${expected}`);
    else if (Math.abs(ms) <= LIMITS.hours * HOUR) return ms;
    else this.problems.add(path, `${value} is past the limit of ${LIMITS.hours} hours`);
    return 0;
  }

  private addGroup(group: string, members: Name[]): void {
    if (this.isMachine(group))
      this.problems.add(['groups', group], `"${group}" is also a machine; rename one`);
    const machines = members.flatMap((member, index) => {
      const machine = this.machineIndex.get(String(member));
      if (machine !== undefined) return [machine];
      this.problems.add(['groups', group, index], unknownName('machine', String(member), this.machines));
      return [];
    });
    this.groups.set(group, [...new Set(machines)]);
  }

  private readClock(): Clock {
    const { start, timeZone = 'UTC' } = this.scenario;
    if (timeZone !== 'UTC' && !IANAZone.isValidZone(timeZone)) {
      this.problems.add(['timeZone'], unknownName('time zone', timeZone, Intl.supportedValuesOf('timeZone')));
      this.problems.throwIfAny();
    }
    const origin =
      start === undefined && timeZone === 'UTC'
        ? Date.UTC(2024, 0)
        : parseDate(start ?? '2024-01-01', timeZone);
    if (origin === undefined) {
      this.problems.add(
        ['start'],
        `cannot read ${JSON.stringify(start)}; expected a date such as 2027-03-01T06:00`,
      );
    }
    return { origin: origin ?? 0, timeZone, dated: start !== undefined };
  }
}
