import type { PlanSource } from '../../files/load.js';
import { InputError } from '../../shop/input/errors.js';
import { LIMITS } from '../../shop/input/limits.js';
import { isWhole, type Schedule } from '../../shop/plan/sequence.js';
import type { Situation } from '../../shop/snapshot.js';
import { HOUR, parseDuration } from '../../shop/time.js';
import { planOrPins } from './load.js';
import { positiveNumber, replicationsOf, type ShopOptions, seedOf, wholeNumber } from './options.js';

/** What `schedule` and `optimize` both take. */
export interface SearchOptions {
  /** With neither this nor `evaluations`, the search sizes its own budget, and takes at most 10 s. */
  seconds?: number;
  /** A budget that gives the same result on every computer. */
  evaluations?: number;
  /** The plan in force, which wins a tie. Its pinned runs are kept, and it may list those alone. */
  plan?: PlanSource;
  /** Hours from the starting moment, or a duration with its unit, within which `plan` stays as it is. */
  freeze?: number | string;
  /** The fresh replications behind the figures under slack. Default 1,000, and fewer for a large shop. */
  replications?: number;
}

interface SearchInputs {
  seed: number;
  seconds?: number;
  evaluations?: number;
  replications?: number;
  freeze?: number;
  standing?: Schedule;
}

export async function searchInputsOf(
  situation: Situation,
  options: SearchOptions & ShopOptions & { seed?: number },
): Promise<SearchInputs> {
  const { seconds, evaluations, plan, freeze } = options;
  if (freeze !== undefined && plan === undefined)
    throw new InputError('freeze holds part of a plan in place, so give the plan too');
  const standing = plan === undefined ? undefined : await planOrPins(situation, plan, options);
  if (freeze !== undefined && standing && !isWhole(situation, standing))
    throw new InputError('freeze holds part of a whole plan in place, and this one lists only pinned runs');
  return {
    seed: seedOf(options),
    seconds: seconds === undefined ? undefined : positiveNumber('seconds', seconds),
    evaluations:
      evaluations === undefined
        ? undefined
        : wholeNumber('evaluations', evaluations, 1, Number.MAX_SAFE_INTEGER),
    replications: options.replications === undefined ? undefined : replicationsOf(options),
    freeze: freeze === undefined ? undefined : freezeOf(freeze),
    standing,
  };
}

function freezeOf(freeze: number | string): number {
  const ms = parseDuration(freeze);
  if (ms !== undefined && ms >= 0 && ms <= LIMITS.hours * HOUR) return ms;
  throw new InputError(
    `freeze: expected hours from 0 up, or a duration such as "90 min" (found ${JSON.stringify(freeze)})`,
  );
}
