import { uses } from '../../shop/features.js';
import { NONE, type Step } from '../../shop/shop.js';
import type { Situation } from '../../shop/snapshot.js';
import { stepsByRun } from '../../shop/steps-by-run.js';
import type { Constraint, ConstraintKind, Supervisor, Workshop } from './constraint.js';
import { CrewShifts } from './crew-shifts.js';
import { crews } from './crews.js';
import { RepairCrews } from './repair-crews.js';
import { spaces } from './spaces.js';

const KINDS: readonly ConstraintKind[] = [crews, spaces];

/** Each with the feature that calls for it, in the order in which they act. */
const SUPERVISORS = [
  ['crewShifts', CrewShifts],
  ['repairCrews', RepairCrews],
] as const;

/** What a step asks of all constraints; empty if nothing. */
export const demandOf = (step: Step): string =>
  KINDS.flatMap((kind, index) => (kind.demandOf(step) ? `${index} ${kind.demandOf(step)}` : [])).join();

/** The constraints that a shop uses, as one. */
export class Constraints {
  private readonly all: Constraint[] = [];
  /** By run: those that concern it, and of them, those that it asks something of in order to start. */
  private readonly byRun: readonly (readonly Constraint[])[];
  private readonly askedByRun: readonly (readonly Constraint[])[];
  private readonly supervisors: Supervisor[];

  /** Null for a shop that uses none, which then pays nothing for them. */
  static of(situation: Situation, workshop: Workshop): Constraints | null {
    const { shop } = situation;
    const usesAny =
      KINDS.some((kind) => shop.steps.some((step) => kind.concerns(step, shop))) ||
      SUPERVISORS.some(([feature]) => uses(situation, feature));
    return usesAny ? new Constraints(situation, workshop) : null;
  }

  private constructor(
    situation: Situation,
    private readonly workshop: Workshop,
  ) {
    const { shop } = situation;
    const byStep = shop.steps.map((): Constraint[] => []);
    const askedByStep = shop.steps.map((): Constraint[] => []);
    for (const kind of KINDS) {
      const concerned = shop.steps.filter((step) => kind.concerns(step, shop));
      if (concerned.length === 0) continue;
      const constraint = kind.create(situation, workshop);
      this.all.push(constraint);
      for (const step of concerned) {
        byStep[step.index].push(constraint);
        if (kind.demandOf(step)) askedByStep[step.index].push(constraint);
      }
    }
    this.byRun = stepsByRun(shop).map(({ index }) => byStep[index]);
    this.askedByRun = stepsByRun(shop).map(({ index }) => askedByStep[index]);
    this.supervisors = SUPERVISORS.filter(([feature]) => uses(situation, feature)).map(
      ([, Kind]) => new Kind(workshop),
    );
  }

  reset(): void {
    this.workshop.crews.reset();
    for (const constraint of this.all) constraint.reset?.();
    for (const supervisor of this.supervisors) supervisor.reset();
  }

  /** Claims are made afresh in each instant: by repairs, and then by paused runs. */
  settle(now: number): void {
    this.workshop.crews.dropClaims();
    for (let i = 0; i < this.supervisors.length; i++) this.supervisors[i].settle(now);
  }

  concern(run: number): boolean {
    return this.byRun[run].length > 0;
  }

  allowStart(run: number): boolean {
    const constraints = this.askedByRun[run];
    for (let i = 0; i < constraints.length; i++) if (!constraints[i].allowsStart(run)) return false;
    return true;
  }

  hindranceOf(run: number): number {
    const constraints = this.askedByRun[run];
    let hindrance = NONE;
    for (let i = 0; i < constraints.length && hindrance === NONE; i++)
      hindrance = constraints[i].hindranceOf(run);
    return hindrance;
  }

  allowResume(run: number): boolean {
    const constraints = this.byRun[run];
    for (let i = 0; i < constraints.length; i++)
      if (constraints[i].allowsResume?.(run) === false) return false;
    return true;
  }

  started(run: number): void {
    const constraints = this.byRun[run];
    for (let i = 0; i < constraints.length; i++) constraints[i].started(run);
  }

  paused(run: number): void {
    const constraints = this.byRun[run];
    for (let i = 0; i < constraints.length; i++) constraints[i].paused?.(run);
  }

  resumed(run: number): void {
    const constraints = this.byRun[run];
    for (let i = 0; i < constraints.length; i++) constraints[i].resumed?.(run);
  }

  finished(run: number): void {
    const constraints = this.byRun[run];
    for (let i = 0; i < constraints.length; i++) constraints[i].finished(run);
  }
}
