import type { Random } from '../random.js';
import type { Move } from './neighborhood.js';

const SPINS_PER_REVIEW = 256;
/** The share of the spins that is spread evenly, so that no move is ever given up. */
const EVEN_SHARE = 0.3;

/** Picks moves at random, favoring those that have been going downhill in this shop at this temperature. */
export class MoveWheel {
  private readonly tries: Float64Array;
  private readonly gains: Float64Array;
  /** By move: the chance of it or one before it. */
  private readonly upTo: Float64Array;
  private spins = 0;
  private last = 0;

  constructor(private readonly moves: readonly Move[]) {
    this.tries = new Float64Array(moves.length).fill(20);
    this.gains = new Float64Array(moves.length).fill(1);
    this.upTo = new Float64Array(moves.length);
  }

  spin(random: Random): Move {
    if (this.spins++ % SPINS_PER_REVIEW === 0) this.review();
    const share = random.share();
    let move = 0;
    while (move < this.moves.length - 1 && this.upTo[move] <= share) move++;
    this.tries[move]++;
    this.last = move;
    return this.moves[move];
  }

  /** The last move went downhill. */
  reward(): void {
    this.gains[this.last]++;
  }

  private review(): void {
    const { tries, gains, upTo } = this;
    let total = 0;
    for (let move = 0; move < upTo.length; move++) {
      total += gains[move] / tries[move];
      upTo[move] = total;
    }
    for (let move = 0; move < upTo.length; move++)
      upTo[move] = ((1 - EVEN_SHARE) * upTo[move]) / total + (EVEN_SHARE * (move + 1)) / upTo.length;
  }
}
