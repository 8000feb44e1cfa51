import type { Path } from '../input/errors.js';
import { LIMITS } from '../input/limits.js';
import { NONE, type Product, type Step } from '../shop.js';
import { HOUR } from '../time.js';
import type { Context } from './context.js';

/**
 * The products, and each in every size of lot that is asked for. A lot is a product of its own with longer
 * times, so nothing that reads a step's time need know of lots.
 */
export class Lots {
  readonly products: Product[];
  readonly steps: Step[];
  private readonly byKey: Map<string, number>;

  constructor(
    private readonly context: Context,
    products: readonly Product[],
  ) {
    this.products = [...products];
    this.steps = products.flatMap(({ steps }) => steps);
    this.byKey = new Map(products.map(({ base, lotSize }, index) => [`${base} ${lotSize}`, index]));
  }

  /** The index of product `base` in lots of `lotSize`. */
  indexOf(base: number, lotSize: number, path: Path): number {
    const key = `${base} ${lotSize}`;
    const index = this.byKey.get(key) ?? this.add(base, lotSize, path);
    this.byKey.set(key, index);
    return index;
  }

  private add(base: number, lotSize: number, path: Path): number {
    const piece = this.products[base];
    const fault = this.faultOf(piece, lotSize);
    if (fault) {
      this.context.problems.add(path, fault);
      return base;
    }
    const steps = piece.steps.map((step) => ({
      ...step,
      index: this.steps.length + step.position,
      product: this.products.length,
      time: step.time.map((time) => (time === NONE ? NONE : time * lotSize)),
    }));
    for (const step of steps) this.steps.push(step);
    return this.products.push({ ...piece, lotSize, steps }) - 1;
  }

  private faultOf({ steps }: Product, lotSize: number): string | undefined {
    const tooLong = steps.find(({ time }) => time.some((piece) => piece * lotSize > LIMITS.hours * HOUR));
    if (tooLong) return `a lot of ${lotSize} takes ${tooLong.name} past the limit of ${LIMITS.hours} hours`;
    if ((this.steps.length + steps.length) * this.context.machines.length <= LIMITS.stepTimes)
      return undefined;
    return `with this many sizes of lot, steps times machines is past the limit of ${LIMITS.stepTimes}`;
  }
}
