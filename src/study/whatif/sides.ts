import { type Schedule, toPlan } from '../../shop/plan/sequence.js';
import type { Situation } from '../../shop/snapshot.js';
import { type Dispatch, type Experiment, nominalSchedule } from '../../sim/experiment.js';
import { repairPlan } from '../../sim/recovery/repair.js';
import { defaultEvaluations, defaultPlan, type SearchSettings } from '../schedule/search.js';
import type { StageContext } from '../schedule/stages.js';
import { mended, type Question, subjectOf } from './under-way.js';

/** The shop, and the other shop if there is one, each with the plan or rule that it follows. */
export async function plannedSides(
  situation: Situation,
  other: Situation | undefined,
  given: Dispatch | undefined,
  { question, ...search }: Pick<SearchSettings, 'seed' | 'evaluations'> & { question: Question },
  context: StageContext,
): Promise<[Experiment, Experiment?]> {
  if (given) {
    const experiment = { ...situation, dispatch: given };
    return [
      experiment,
      other && { ...other, dispatch: 'rule' in given ? given : { plan: carriedOver(experiment, other) } },
    ];
  }
  if (!other) {
    // A plan that knew of a breakdown under way would carry its harm into the baseline, where it would not be counted.
    const unaware = mended(situation, subjectOf(situation, question).underWay);
    return [{ ...situation, dispatch: { plan: await defaultPlan(unaware, search, context) } }];
  }
  // Two searches apart differ by luck, often by more than the change is worth. So both go on from one plan, on equal
  // counts of evaluations and with no limit of time.
  const whole =
    search.evaluations ?? Math.min(defaultEvaluations(situation.shop), defaultEvaluations(other.shop));
  const evaluations = Math.ceil(whole / 2);
  const common = {
    ...situation,
    dispatch: { plan: await defaultPlan(situation, { ...search, evaluations }, context) },
  };
  const continued = async (side: Situation): Promise<Experiment> => {
    const settings = { seed: search.seed + 1, evaluations, standing: carriedOver(common, side) };
    return { ...side, dispatch: { plan: await defaultPlan(side, settings, context) } };
  };
  return [await continued(situation), await continued(other)];
}

/** The experiment's plan, as far as it fits the other shop. */
const carriedOver = (experiment: Experiment, other: Situation): Schedule =>
  repairPlan(other, toPlan(experiment.shop, nominalSchedule(experiment)));
