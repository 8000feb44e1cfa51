import type { Crew, Need } from '../shop.js';

/** How many members of each crew are on duty, and how many of those are at work. */
export class CrewPool {
  /** By crew. It is the whole crew until whoever follows the shifts says otherwise. */
  readonly onDuty: Float64Array;
  readonly atWork: Float64Array;
  /** Members that repairs and paused runs wait for, and that nothing later may take. */
  private readonly claimed: Float64Array;

  constructor(private readonly crews: readonly Crew[]) {
    this.onDuty = new Float64Array(crews.length);
    this.atWork = new Float64Array(crews.length);
    this.claimed = new Float64Array(crews.length);
    this.reset();
  }

  reset(): void {
    for (let crew = 0; crew < this.crews.length; crew++) {
      this.onDuty[crew] = this.crews[crew].size;
      this.atWork[crew] = this.claimed[crew] = 0;
    }
  }

  canSupply(needs: readonly Need[]): boolean {
    for (let i = 0; i < needs.length; i++) {
      const { crew, members } = needs[i];
      if (this.atWork[crew] + this.claimed[crew] + members > this.onDuty[crew]) return false;
    }
    return true;
  }

  /** Whether the shifts of any of these crews leave fewer on duty than are at work. */
  isOverdrawn(needs: readonly Need[]): boolean {
    for (let i = 0; i < needs.length; i++) {
      const { crew } = needs[i];
      if (this.atWork[crew] > this.onDuty[crew] && this.crews[crew].shifts.length > 0) return true;
    }
    return false;
  }

  take(needs: readonly Need[]): void {
    for (let i = 0; i < needs.length; i++) this.atWork[needs[i].crew] += needs[i].members;
  }

  giveBack(needs: readonly Need[]): void {
    for (let i = 0; i < needs.length; i++) this.atWork[needs[i].crew] -= needs[i].members;
  }

  /** Work that waits has first call, but only while enough are on duty to serve it. */
  claim(needs: readonly Need[]): void {
    for (let i = 0; i < needs.length; i++) if (needs[i].members > this.onDuty[needs[i].crew]) return;
    for (let i = 0; i < needs.length; i++) this.claimed[needs[i].crew] += needs[i].members;
  }

  dropClaims(): void {
    for (let crew = 0; crew < this.claimed.length; crew++) this.claimed[crew] = 0;
  }
}
