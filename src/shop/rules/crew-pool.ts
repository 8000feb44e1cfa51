import type { Crew, Need } from '../shop.js';

/** How many members of each crew are free. */
export class CrewPool {
  private readonly free: Int32Array;
  /** Members that paused runs wait for, and that no later run may take. */
  private readonly claimed: Int32Array;

  constructor(private readonly crews: readonly Crew[]) {
    this.free = new Int32Array(crews.length);
    this.claimed = new Int32Array(crews.length);
  }

  reset(): void {
    for (let crew = 0; crew < this.crews.length; crew++) this.free[crew] = this.crews[crew].size;
    this.dropClaims();
  }

  canSupply(needs: readonly Need[]): boolean {
    for (let i = 0; i < needs.length; i++) {
      if (this.free[needs[i].crew] - this.claimed[needs[i].crew] < needs[i].members) return false;
    }
    return true;
  }

  take(needs: readonly Need[]): void {
    for (let i = 0; i < needs.length; i++) this.free[needs[i].crew] -= needs[i].members;
  }

  giveBack(needs: readonly Need[]): void {
    for (let i = 0; i < needs.length; i++) this.free[needs[i].crew] += needs[i].members;
  }

  claim(needs: readonly Need[]): void {
    for (let i = 0; i < needs.length; i++) this.claimed[needs[i].crew] += needs[i].members;
  }

  dropClaims(): void {
    for (let crew = 0; crew < this.claimed.length; crew++) this.claimed[crew] = 0;
  }
}
