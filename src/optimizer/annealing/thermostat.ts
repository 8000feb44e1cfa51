const RISES_PER_REVIEW = 256;
/** A review moves the temperature this far toward the one that its rises call for, on a scale of ratios. */
const SMOOTHING = 0.25;

/**
 * Finds the temperature at which a chain takes a given share of its uphill moves. Where every move makes some
 * job much later, a temperature that is set by the length of a run would freeze the chain at once.
 */
export class Thermostat {
  /** 0 until the first review, and for a share of 0. */
  temperature = 0;
  private readonly rises = new Float64Array(RISES_PER_REVIEW);
  private count = 0;

  constructor(private readonly share: number) {}

  note(rise: number): void {
    if (this.share === 0) return;
    this.rises[this.count++] = rise;
    if (this.count < RISES_PER_REVIEW) return;
    this.count = 0;
    const wanted = this.solve();
    this.temperature =
      this.temperature === 0 ? wanted : this.temperature * (wanted / this.temperature) ** SMOOTHING;
  }

  /** By bisection on a scale of ratios, to within a few percent. */
  private solve(): number {
    const { rises } = this;
    let [low, high] = [Math.min(...rises) / 16, Math.max(...rises)];
    while (high > 1.1 * low) {
      const middle = Math.sqrt(low * high);
      let taken = 0;
      for (let i = 0; i < rises.length; i++) taken += Math.exp(-rises[i] / middle);
      if (taken > this.share * rises.length) high = middle;
      else low = middle;
    }
    return low;
  }
}
