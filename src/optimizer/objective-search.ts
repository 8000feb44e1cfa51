import { type Aim, energy } from './annealing/anneal.js';
import type { Heat } from './iphfm/cooling.js';
import type { Candidate } from './problem.js';
import type { Assignment } from './search-task.js';
import type { Elites } from './tabu/elites.js';

/** Neither kind of search is ever given less than this share of the tasks. */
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
 * The searches that push one end of the front: annealing chains, and for the makespan, tabu searches too.
 * Tabu search is far better in some shops and annealing in others, so tasks go to whichever sets records.
 */
export class ObjectiveSearch {
  /** Where the annealing chains ended. */
  ends: Candidate[] = [];
  private cycle = 0;
  private readonly credit = { tabu: 1, annealing: 1 };
  private readonly recordsSet = new Set<'tabu' | 'annealing'>();
  private tabuOwed = 0;

  constructor(
    private readonly objective: number,
    private readonly elites?: Elites,
  ) {}

  assign({ count, heat, best, aim, annealingFrom }: RoundRequest): Assignment[] {
    const { elites, objective } = this;
    const noteRecord = (kind: 'tabu' | 'annealing', candidates: readonly Candidate[]): void => {
      const beatsBest = ({ overrun, values }: Candidate): boolean =>
        (overrun - best.overrun || values[objective] - best.values[objective]) < 0;
      if (candidates.some(beatsBest)) this.recordsSet.add(kind);
    };
    const assignments: Assignment[] = [];
    if (elites) {
      elites.select(heat.progress);
      for (this.tabuOwed += count * this.tabuShare(); this.tabuOwed >= 1; this.tabuOwed--) {
        assignments.push({
          task: { relinking: elites.nextRelinking(best) },
          report: ({ last }) => {
            elites.add(last);
            noteRecord('tabu', [last]);
          },
        });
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

  private tabuShare(): number {
    const { credit, recordsSet } = this;
    if (recordsSet.size > 0) {
      for (const kind of ['tabu', 'annealing'] as const)
        credit[kind] = MEMORY * credit[kind] + Number(recordsSet.has(kind));
      recordsSet.clear();
    }
    const share = credit.tabu ** 2 / (credit.tabu ** 2 + credit.annealing ** 2);
    return Math.min(1 - LEAST_SHARE, Math.max(LEAST_SHARE, share));
  }
}
