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

/** FNV-1a of an event's time and text. SQLite notices a broken page, but not a changed byte within a row. */
export function checksumOf(time: number, body: string): number {
  let hash = 0x811c9dc5 ^ time;
  for (let index = 0; index < body.length; index++)
    hash = Math.imul(hash ^ body.charCodeAt(index), 0x01000193);
  return hash | 0;
}

/** To a command, a damaged journal is bad input. */
export const asInput = (error: unknown): unknown =>
  error instanceof Damage ? new InputError(error.message) : error;
