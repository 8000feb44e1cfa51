import type { Path, Problem } from '../input/errors.js';

export const noEffect = (path: Path, cause: string): Problem => ({
  path,
  message: `this has no effect, as ${cause}`,
});
