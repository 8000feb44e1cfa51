import seedrandom from 'seedrandom';
import type { Shop } from '../../shop/shop.js';

/**
 * Uniform numbers that depend only on the seed, the replication, a subject and a purpose. Each is a hash of
 * those four, so no draw depends on which others were made, or in what order.
 *
 * The subjects are the runs, then the failure clocks. Each is keyed by its names, not its index, so two
 * scenarios give the same draws to what they share.
 */
export class Draws {
  /** Two words a subject: with one, two runs of a large shop would share their draws. */
  private readonly keys: Int32Array;
  private readonly seedWords: Int32Array;
  private readonly words = new Int32Array(2);

  /** `scraps` counts the earlier attempts at a run, each of which makes it a new subject. */
  constructor(shop: Shop, seed: number | string, scraps?: ReadonlyMap<number, number>) {
    const stream = seedrandom.tychei(`draws ${seed}`);
    this.seedWords = Int32Array.of(stream.int32(), stream.int32());
    this.keys = subjectKeys(shop);
    for (const [run, count] of scraps ?? []) this.keys[2 * run] ^= mix(count);
  }

  select(replication: number): void {
    this.words[0] = mix(mix(replication) ^ this.seedWords[0]);
    this.words[1] = mix(mix(replication + GOLDEN) ^ this.seedWords[1]);
  }

  uniform(subject: number, purpose: number): number {
    const { keys, words } = this;
    return toUniform(
      keys[2 * subject] ^ words[0],
      (keys[2 * subject + 1] ^ words[1]) + Math.imul(purpose, GOLDEN),
    );
  }

  /** The draws of purpose 0 for the first `into.length` subjects, in one tight loop. */
  fill(into: Float64Array): void {
    const { keys } = this;
    const first = this.words[0];
    const second = this.words[1];
    for (let subject = 0; subject < into.length; subject++) {
      into[subject] = toUniform(keys[2 * subject] ^ first, keys[2 * subject + 1] ^ second);
    }
  }

  /** The draws of one purpose for the subjects listed, in their order. */
  fillFor(subjects: Int32Array, purpose: number, into: Float64Array): void {
    for (let i = 0; i < subjects.length; i++) into[i] = this.uniform(subjects[i], purpose);
  }
}

/** Strictly between 0 and 1. */
function toUniform(first: number, second: number): number {
  const spread = Math.imul(first, 0x2c1b3c6d);
  return (mix(((spread ^ (spread >>> 15)) + second) | 0) + 2147483648.5) * 2 ** -32;
}

const GOLDEN = 0x9e3779b9 | 0;

/** A bijection on 32 bits in which every input bit reaches every output bit. */
function mix(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
  return bits ^ (bits >>> 15);
}

function hash(text: string, start: number): number {
  let bits = mix(start + text.length);
  for (let i = 0; i < text.length; i++) bits = mix(bits + text.charCodeAt(i));
  return bits;
}

function subjectKeys(shop: Shop): Int32Array {
  const keys = new Int32Array(2 * (shop.runCount + shop.failures.length));
  for (const word of [0, 1]) {
    for (const job of shop.jobs) {
      const jobKey = hash(job.id === job.order ? `${job.id}#1` : job.id, 1 + word * GOLDEN);
      for (const step of shop.products[job.product].steps) {
        const stepKey = hash(step.name, jobKey);
        for (let k = 0; k < step.runs; k++)
          keys[2 * (job.firstRun + step.firstRun + k) + word] = mix(stepKey + k);
      }
    }
    const clocksSoFar = new Int32Array(shop.machines.length);
    shop.failures.forEach(({ machine }, clock) => {
      const machineKey = hash(shop.machines[machine], 2 + word * GOLDEN);
      keys[2 * (shop.runCount + clock) + word] = mix(machineKey + clocksSoFar[machine]++);
    });
  }
  return keys;
}
