import { HOUR, toHours } from '../../shop/time.js';
import { type HistogramBin, type Summary, studentT95 } from './summary.js';

/** A tally as plain data, to send between threads. */
export interface TallyData {
  readonly sum: bigint;
  readonly sumOfSquares: bigint;
  /** For each bucket in use: its count, its least value and its greatest. */
  readonly buckets: Float64Array;
}

const FIELDS = 3;
const BUCKET_BITS = 10;
/** A value is split at this base, so that the sums of its halves' products stay exact in a double. */
const LIMB = 2 ** 21;
const PER_LIMB = 1 / LIMB;
const PENDING = 512;

const float = new Float32Array(1);
const floatBits = new Int32Array(float.buffer);

/** Buckets rise with the value, 1,024 to each doubling, so none is wider than 0.1% of what it holds. */
function bucketOf(value: number): number {
  float[0] = Math.abs(value) + (1 << BUCKET_BITS);
  const size = (floatBits[0] >> (23 - BUCKET_BITS)) - ((127 + BUCKET_BITS) << BUCKET_BITS);
  return value < 0 ? -size : size;
}

/**
 * Statistics of whole milliseconds, in memory that does not grow with their number. Sums are exact integers
 * and the buckets are fixed, so tallies merge to the same result however the values were split among them.
 */
export class Tally {
  count = 0;
  private sum = 0n;
  private sumOfSquares = 0n;
  /** Values wait here to be entered together, which keeps the buckets in the processor's cache. */
  private readonly pending = new Float64Array(PENDING);
  private pendingCount = 0;
  private buckets = new Float64Array(0);
  private firstBucket = 0;

  add(value: number): void {
    this.count++;
    this.pending[this.pendingCount++] = value;
    if (this.pendingCount === this.pending.length) this.settle();
  }

  merge({ sum, sumOfSquares, buckets }: TallyData): void {
    this.sum += sum;
    this.sumOfSquares += sumOfSquares;
    for (let at = 0; at < buckets.length; at += FIELDS) {
      this.addToBucket(buckets[at], buckets[at + 1], buckets[at + 2]);
      this.count += buckets[at];
    }
  }

  data(): TallyData {
    this.settle();
    const { buckets } = this;
    const used = new Float64Array(buckets.length);
    let size = 0;
    for (let at = 0; at < buckets.length; at += FIELDS) {
      if (buckets[at] === 0) continue;
      for (let field = 0; field < FIELDS; field++) used[size++] = buckets[at + field];
    }
    return { sum: this.sum, sumOfSquares: this.sumOfSquares, buckets: used.slice(0, size) };
  }

  /** In hours. An empty tally gives zeros. */
  summary(): Summary {
    if (this.count === 0) return { mean: 0, sd: 0, ci95: [0, 0], min: 0, p50: 0, p90: 0, p95: 0, max: 0 };
    this.settle();
    const { count, sum, sumOfSquares } = this;
    const whole = sum / BigInt(count);
    const mean = toHours(Number(whole) + Number(sum - whole * BigInt(count)) / count);
    const sd =
      count > 1
        ? toHours(Math.sqrt(Number(BigInt(count) * sumOfSquares - sum * sum) / count / (count - 1)))
        : 0;
    const half = (studentT95(count - 1) * sd) / Math.sqrt(count);
    const [min, p50, p90, p95, max] = [0, 50, 90, 95, 100].map((percent) =>
      toHours(this.percentile(percent)),
    );
    return { mean, sd, ci95: [mean - half, mean + half], min, p50, p90, p95, max };
  }

  /** The least value that `percent` of the sample does not exceed, to within its bucket. */
  percentile(percent: number): number {
    this.settle();
    const { buckets } = this;
    let rank = Math.max(1, Math.ceil((percent * this.count) / 100));
    let at = 0;
    for (; rank > buckets[at]; at += FIELDS) rank -= buckets[at];
    const share = buckets[at] > 1 ? (rank - 1) / (buckets[at] - 1) : 0;
    return Math.round(buckets[at + 1] + share * (buckets[at + 2] - buckets[at + 1]));
  }

  /** Up to about `bins` bins of one round width, in hours. */
  histogram(bins = 40): HistogramBin[] {
    const [min, max] = [this.percentile(0), this.percentile(100)];
    const width = roundWidth(Math.max((max - min) / bins, Math.abs(max) / 2 ** BUCKET_BITS, HOUR / 100));
    const first = Math.floor(min / width);
    const counts = new Array<number>(Math.floor(max / width) - first + 1).fill(0);
    const { buckets } = this.data();
    for (let at = 0; at < buckets.length; at += FIELDS) {
      // A bucket is narrower than a bin, so it straddles at most one edge; its count is shared by length.
      const [count, least, greatest] = buckets.subarray(at, at + FIELDS);
      const [lower, upper] = [Math.floor(least / width), Math.floor(greatest / width)];
      const above =
        lower === upper ? 0 : 1 + Math.round(((count - 2) * (greatest - upper * width)) / (greatest - least));
      counts[lower - first] += count - above;
      counts[upper - first] += above;
    }
    return counts.map((count, bin) => ({
      from: toHours((first + bin) * width),
      to: toHours((first + bin + 1) * width),
      count,
    }));
  }

  private addToBucket(count: number, least: number, greatest: number): void {
    const bucket = bucketOf(least);
    let at = (bucket - this.firstBucket) * FIELDS;
    if (at < 0 || at >= this.buckets.length) at = this.makeRoom(bucket);
    const { buckets } = this;
    if (buckets[at] === 0 || least < buckets[at + 1]) buckets[at + 1] = least;
    if (buckets[at] === 0 || greatest > buckets[at + 2]) buckets[at + 2] = greatest;
    buckets[at] += count;
  }

  private makeRoom(bucket: number): number {
    const size = this.buckets.length / FIELDS;
    if (size === 0) this.firstBucket = bucket;
    const margin = 4 + (size >> 1);
    const first = bucket < this.firstBucket ? bucket - margin : this.firstBucket;
    const end = bucket < this.firstBucket ? this.firstBucket + size : bucket + margin;
    const buckets = new Float64Array((end - first) * FIELDS);
    buckets.set(this.buckets, (this.firstBucket - first) * FIELDS);
    this.buckets = buckets;
    this.firstBucket = first;
    return (bucket - first) * FIELDS;
  }

  private settle(): void {
    const { pending, pendingCount } = this;
    let sum = 0;
    let highs = 0;
    let mixed = 0;
    let lows = 0;
    for (let i = 0; i < pendingCount; i++) {
      const value = pending[i];
      this.addToBucket(1, value, value);
      const high = Math.floor(value * PER_LIMB);
      const low = value - high * LIMB;
      if (Math.abs(high) < LIMB) {
        sum += value;
        highs += high * high;
        mixed += high * low;
        lows += low * low;
      } else {
        this.sum += BigInt(value);
        this.sumOfSquares += BigInt(value) ** 2n;
      }
    }
    this.sum += BigInt(sum);
    this.sumOfSquares += (BigInt(highs) * BigInt(LIMB) + 2n * BigInt(mixed)) * BigInt(LIMB) + BigInt(lows);
    this.pendingCount = 0;
  }
}

/** The least of 1, 2 or 5 times a power of ten hours that is at least `ms`. */
function roundWidth(ms: number): number {
  const power = HOUR * 10 ** Math.floor(Math.log10(toHours(ms)));
  return Math.round(power * ([1, 2, 5].find((factor) => factor * power >= ms) ?? 10));
}
