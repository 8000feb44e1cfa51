import type { Schedule } from '../../shop/plan/sequence.js';
import { NONE } from '../../shop/shop.js';
import type { Candidate } from '../problem.js';
import type { Random } from '../random.js';
import type { Relinking } from './relink.js';

const POPULATION = 8;
/** At first, members must differ in this share of the runs. The distance falls to nothing as the budget runs out. */
const FIRST_DISTANCE = 0.4;

/** A few short plans that are unlike each other, from which searches for the makespan set out. */
export class Elites {
  private members: Candidate[] = [];
  private newcomers: Candidate[] = [];
  private begun = 0;

  constructor(
    private readonly objective: number,
    private readonly bound: number,
    private readonly random: Random,
  ) {}

  /** `best` is the shortest plan that anything has found. */
  nextRelinking(best: Candidate): Relinking {
    const { members, bound, random } = this;
    if (this.begun++ < POPULATION || members.length < 2)
      return { start: best.schedule, guide: this.begun === 1 ? undefined : 'random', bound };
    const one = random.below(members.length);
    const other = (one + 1 + random.below(members.length - 1)) % members.length;
    return { start: members[one].schedule, guide: members[other].schedule, bound };
  }

  straightFrom({ schedule }: Candidate): Relinking {
    return { start: schedule, guide: undefined, bound: this.bound };
  }

  isBeatenBy({ overrun, values }: Candidate): boolean {
    const { objective } = this;
    return this.members.every(
      (member) => (overrun - member.overrun || values[objective] - member.values[objective]) < 0,
    );
  }

  add(candidate: Candidate): void {
    this.newcomers.push(candidate);
  }

  /** Keeps the best plans that lie far enough from all better ones, and fills up with the farthest of the rest. */
  select(progress: number): void {
    const { objective } = this;
    const pool = [...this.newcomers, ...this.members]
      .sort((a, b) => a.overrun - b.overrun || a.values[objective] - b.values[objective])
      .map((candidate) => ({ candidate, places: placesOf(candidate.schedule), gap: Infinity }));
    const wanted = FIRST_DISTANCE * (1 - progress);
    this.members = [];
    this.newcomers = [];
    while (this.members.length < POPULATION && pool.length > 0) {
      const enough = Math.min(wanted, Math.max(...pool.map(({ gap }) => gap)));
      const [chosen] = pool.splice(
        pool.findIndex(({ gap }) => gap >= enough),
        1,
      );
      this.members.push(chosen.candidate);
      for (const rest of pool) rest.gap = Math.min(rest.gap, distance(rest.places, chosen.places));
    }
  }
}

/** By run: the run before it on its machine, or for a machine's first, a number that stands for the machine. */
function placesOf({ order, machine }: Schedule): Int32Array {
  const places = new Int32Array(machine.length);
  const last: number[] = [];
  for (const run of order) {
    places[run] = last[machine[run]] ?? NONE - machine[run];
    last[machine[run]] = run;
  }
  return places;
}

/** The share of the runs that have another place. */
function distance(one: Int32Array, other: Int32Array): number {
  let count = 0;
  for (let run = 0; run < one.length; run++) if (one[run] !== other[run]) count++;
  return count / one.length;
}
