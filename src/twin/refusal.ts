import { InputError } from '../shop/input/errors.js';

/** A request that is not carried out, with the HTTP status that says why. Bad content is an InputError instead. */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  constructor(
    readonly status: 400 | 401 | 403 | 404 | 409 | 413 | 429 | 503,
    message: string,
  ) {
    super(message);
  }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Whether sending the same again would get the same answer. */
export const isFinal = (error: unknown): error is InputError | Refusal =>
  error instanceof InputError || (error instanceof Refusal && error.status !== 503);
