import type { Scenario } from '../../shop/format/scenario.js';
import type { Document } from '../document.js';
import type { Line } from './numbers.js';

/** One way in which the literature writes a shop as lines of numbers. The first line holds the sizes. */
export interface Form {
  readonly name: string;
  /** Chooses this form for a file that can be read in several. */
  readonly extension: string;
  /** Throws an InputError unless every number fits. */
  read(file: string, lines: readonly Line[]): Document<Scenario>;
  /** Whether a file that no form can read was meant as this one, and so should get its error. */
  resembles?(lines: readonly Line[]): boolean;
}
