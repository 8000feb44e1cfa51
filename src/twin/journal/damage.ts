import { InputError } from '../../shop/input/errors.js';
import { Refusal } from '../refusal.js';

/** Part of a journal cannot be read as it was written. */
export class Damage extends Refusal {
  constructor(
    file: string,
    readonly finding: string,
  ) {
    super(
      503,
      `${file}: the journal is damaged: ${finding}. Go on from a backup, or save what is left with: piletwin backup --salvage --data FOLDER --out NEW-FOLDER`,
    );
  }
}

/** To a command, a damaged journal is bad input. */
export const asInput = (error: unknown): unknown =>
  error instanceof Damage ? new InputError(error.message) : error;
