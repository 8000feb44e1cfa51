import { HOUR, toHours } from '../shop/time.js';
import { type HistogramBin, type Summary, studentT95 } from './statistics.js';

/** A tally as plain data, to send between threads. */
export interface TallyData {
  readonly sum: bigint;
  readonly sumOfSquares: bigint;
  /** For each bucket in use: its count, its least value and its greatest. */
  readonly buckets: Float64Array;
}

const FIELDS = 3;
const BUCKET_BITS = 10;
/** A value is split at this base, so that the products of its halves stay exact in a double. */
const LIMB = 2 ** 21;
const PER_LIMB = 1 / LIMB;
const ADDS_PER_CARRY = 1024;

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
  /** Sums not yet carried into the two above: of the values, and of high², high × low and low². */
  private readonly partial = new Float64Array(4);
  private buckets = new Float64Array(0);
  private firstBucket = 0;
  private addsSinceCarry = 0;

  add(value: number): void {
    this.addToBucket(1, value, value);
    const high = Math.floor(value * PER_LIMB);
    if (Math.abs(high) < LIMB) {
      const low = value - high * LIMB;
      const { partial } = this;
      partial[0] += value;
      partial[1] += high * high;
      partial[2] += high * low;
      partial[3] += low * low;
    } else {
      this.sum += BigInt(value);
      this.sumOfSquares += BigInt(value) ** 2n;
    }
    if (++this.addsSinceCarry === ADDS_PER_CARRY) this.carry();
  }

  merge({ sum, sumOfSquares, buckets }: TallyData): void {
    this.carry();
    this.sum += sum;
    this.sumOfSquares += sumOfSquares;
    for (let at = 0; at < buckets.length; at += FIELDS)
      this.addToBucket(buckets[at], buckets[at + 1], buckets[at + 2]);
  }

  data(): TallyData {
    this.carry();
    const { buckets } = this;
    const used: number[] = [];
    for (let at = 0; at < buckets.length; at += FIELDS) {
      if (buckets[at] > 0) used.push(buckets[at], buckets[at + 1], buckets[at + 2]);
    }
    return { sum: this.sum, sumOfSquares: this.sumOfSquares, buckets: new Float64Array(used) };
  }

  /** In hours. The tally must not be empty. */
  summary(): Summary {
    this.carry();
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
    this.count += count;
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

  private carry(): void {
    const [sum, highs, mixed, lows] = Array.from(this.partial, BigInt);
    this.sum += sum;
    this.sumOfSquares += (highs * BigInt(LIMB) + 2n * mixed) * BigInt(LIMB) + lows;
    this.partial.fill(0);
    this.addsSinceCarry = 0;
  }
}

/** The least of 1, 2 or 5 times a power of ten hours that is at least `ms`. */
function roundWidth(ms: number): number {
  const power = HOUR * 10 ** Math.floor(Math.log10(toHours(ms)));
  return Math.round(power * ([1, 2, 5].find((factor) => factor * power >= ms) ?? 10));
}
