import { LIMITS } from '../../shop/input/limits.js';
import { nameMatcher } from '../tables/known-names.js';

const RANGE = /^(\D*)(\d{1,6}) ?([-–~]|\.\.) ?(\D*)(\d{1,6})$/;

/** The shop's machines and groups, as its sheets mention them. */
export class MachineList {
  readonly groups = new Map<string, string[]>();
  /** Whether `m6-7` is a range, as in the paper's tables, rather than a machine's name. */
  shortRanges = false;
  /** Whether a sheet has listed the machines, so that any other name is a mistake. */
  isClosed = false;
  private readonly machines = new Set<string>();
  private match?: (cell: string) => string;

  has(name: string): boolean {
    return this.machines.has(name) || this.groups.has(name);
  }

  add(name: string): void {
    if (this.isClosed || this.has(name)) return;
    this.machines.add(name);
  }

  addToGroup(group: string, machine: string): void {
    const members = this.groups.get(group) ?? [];
    members.push(machine);
    if (members.length > 1) return;
    this.groups.set(group, members);
    this.match = undefined;
  }

  /** The names in a cell such as `m8`, `welders; m8` or `m1-m5, m10-m12`. */
  namesIn(cell: string): string[] {
    if (this.has(cell)) return [cell];
    const parts = cell
      .split(/[,;、，；\n]/)
      .map((part) => part.trim())
      .filter(Boolean);
    const prefix = this.shortRanges ? (/^\D*/.exec(parts[0] ?? '')?.[0] ?? '') : '';
    const names = parts.flatMap((part) =>
      this.has(part) ? [part] : this.expand(/^\d/.test(part) ? prefix + part : part),
    );
    if (!this.isClosed) return names;
    this.match ??= nameMatcher([...this.machines, ...this.groups.keys()]);
    return names.map(this.match);
  }

  /** As listed, or else in natural order, which makes ties independent of how the rows are sorted. */
  names(): string[] {
    const names = [...this.machines];
    return this.isClosed ? names : names.sort(new Intl.Collator('en', { numeric: true }).compare);
  }

  private expand(part: string): string[] {
    const [, prefix, first, dash, repeated, last] = RANGE.exec(part) ?? [];
    const length = Number(last) - Number(first) + 1;
    const isRange = repeated ? repeated === prefix : this.shortRanges || dash !== '-';
    if (!isRange || !(length > 1 && length <= LIMITS.machines)) return [part];
    return Array.from(
      { length },
      (_, index) => prefix + String(Number(first) + index).padStart(first.length, '0'),
    );
  }
}
