import { type Aim, energy } from './annealing/anneal.js';
import type { Elites } from './elites/elites.js';
import type { Improver } from './fast-paths.js';
import type { Heat } from './iphfm/cooling.js';
import type { Candidate } from './problem.js';
import type { Assignment } from './search-task.js';

type Kind = Improver | 'annealing';

/** No kind of search is ever given less than this share of the tasks. */
const LEAST_SHARE = 1 / 16;
/** What is left of earlier records' credit when a new one is set. */
const MEMORY = 0.8;
/** While chains are hot, which of them is ahead says little of where each will end. */
const CULLING_FROM = 0.65;

/** What a round asks of one objective's search. */
export interface RoundRequest {
  readonly count: number;
  readonly heat: Heat;
  /** The best plan so far in this objective. */
  readonly best: Candidate;
  readonly aim: Aim;
  annealingFrom(start: Candidate): Assignment['task'];
}

/**
 * The searches that push one end of the front: annealing chains, and for the makespan, those that improve on
 * elite plans too. Each is far better than the others in some shops, so tasks go to whichever sets records.
 */
export class ObjectiveSearch {
  /** Where the annealing chains ended. */
  ends: Candidate[] = [];
  private cycle = 0;
  private readonly credit: Map<Kind, number>;
  private readonly recordsSet = new Set<Kind>();
  /** The part of a task that each is still owed. */
  private readonly owed: Map<Improver, number>;

  constructor(
    private readonly objective: number,
    private readonly elites?: Elites,
    improvers: readonly Improver[] = [],
    /**
     * For shops in which steps are so dear that the elites take long to catch up. A gain on them counts as a record,
     * and one task a round goes on from the best plan.
     */
    private readonly isPatient = false,
  ) {
    this.credit = new Map([...improvers, 'annealing' as const].map((kind) => [kind, 1]));
    this.owed = new Map(improvers.map((improver) => [improver, 0]));
  }

  assign({ count, heat, best, aim, annealingFrom }: RoundRequest): Assignment[] {
    const { elites, objective } = this;
    const noteRecord = (kind: Kind, candidates: readonly Candidate[]): void => {
      const beatsBest = ({ overrun, values }: Candidate): boolean =>
        (overrun - best.overrun || values[objective] - best.values[objective]) < 0;
      if (candidates.some(beatsBest)) this.recordsSet.add(kind);
    };
    const assignments: Assignment[] = [];
    if (elites) {
      elites.select(heat.progress);
      this.updateCredit();
      for (const [improver, carried] of this.owed) {
        let owed = carried + count * this.shareOf(improver);
        for (let turn = 0; owed >= 1 && assignments.length < count; owed--, turn++) {
          const relinking =
            this.isPatient && turn === 0 ? elites.straightFrom(best) : elites.nextRelinking(best);
          assignments.push({
            task: { relinking, improver },
            report: ({ last }) => {
              if (this.isPatient && elites.isBeatenBy(last)) this.recordsSet.add(improver);
              elites.add(last);
              noteRecord(improver, [last]);
            },
          });
        }
        this.owed.set(improver, owed);
      }
    }
    if (assignments.length === count) return assignments;

    // The chains go on from where they ended, but once cool the worst joins the best. A new cycle starts from the record.
    const ends = heat.cycle === this.cycle ? this.ends.sort((a, b) => energy(aim, a) - energy(aim, b)) : [];
    const survivors = heat.cooled < CULLING_FROM ? ends.length : ends.length - 1;
    this.cycle = heat.cycle;
    this.ends = [];
    for (let chain = 0; assignments.length < count; chain++) {
      assignments.push({
        task: annealingFrom(ends[chain < survivors ? chain : 0] ?? best),
        report: ({ last, found }) => {
          this.ends.push(last);
          noteRecord('annealing', [last, ...found]);
        },
      });
    }
    return assignments;
  }

  private updateCredit(): void {
    const { credit, recordsSet } = this;
    if (recordsSet.size === 0) return;
    for (const [kind, earlier] of credit) credit.set(kind, MEMORY * earlier + Number(recordsSet.has(kind)));
    recordsSet.clear();
  }

  private shareOf(kind: Kind): number {
    const squares = [...this.credit.values()].reduce((sum, credit) => sum + credit ** 2, 0);
    const share = (this.credit.get(kind) ?? 0) ** 2 / squares;
    return Math.min(1 - (this.credit.size - 1) * LEAST_SHARE, Math.max(LEAST_SHARE, share));
  }
}
