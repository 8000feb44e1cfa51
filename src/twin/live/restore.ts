import { changeShop } from '../../shop/floor/change-shop.js';
import { situationOf } from '../../shop/floor/situation.js';
import { InputError } from '../../shop/input/errors.js';
import type { Shop } from '../../shop/shop.js';
import type { Situation } from '../../shop/snapshot.js';
import type { Journal } from '../journal/journal.js';
import { type DispatchChoice, type SavedPlan, savedPlanOf, tagOf } from '../plan/saved-plan.js';
import type { Scene } from '../stream/view.js';
import { FloorHistory } from './floor-history.js';

/** How a twin comes by its first plan. */
export interface FirstPlan {
  /** Stands for the plan or rule that was given, if one was. A restart adopts it only if it has changed. */
  readonly given: string | undefined;
  choose(situation: Situation): Promise<DispatchChoice>;
}

export interface Restored {
  readonly journal: Journal;
  readonly history: FloorHistory;
  readonly scene: Scene;
  readonly plan: SavedPlan;
}

/** What another scenario would do to the floor, in sentences. It throws if that cannot be done. */
export function changesTo({ shop, floor }: Scene, next: Shop): string[] {
  const { changes, problems } = changeShop(floor, shop, next, floor.time);
  if (problems.length === 0) return changes;
  throw new InputError(
    problems.map((problem) => ({ message: `the scenario does not fit the floor: ${problem}` })),
  );
}

/**
 * Folds what a journal holds. The scenario and the plan that a twin is started with count only if they differ
 * from those of its last start, so that a restart keeps what was changed while it ran.
 */
export async function restore(
  shop: Shop,
  journal: Journal,
  { given, choose }: FirstPlan,
  log: (message: string) => void,
): Promise<Restored> {
  const { writer } = journal;
  const tag = tagOf(shop.scenario);
  const isNew = tagOf(journal.setting('scenario') ?? null) !== tag;
  const hasEvents = journal.events.latest(1).length > 0;
  if (journal.revisions().length === 0 || (isNew && !hasEvents))
    writer.write(() => journal.revise(shop.scenario, undefined));
  const history = new FloorHistory(journal);
  let scene = await history.catchUp((found) => found);
  if (tagOf(scene.shop.scenario) !== tag) {
    if (isNew) {
      for (const change of changesTo(scene, shop)) log(`the scenario has changed: ${change}`);
      history.revise(shop.scenario, undefined);
      scene = await history.catchUp((found) => found);
    } else {
      log('the twin goes on with the scenario that it was given while it ran; GET /api/scenario has it');
    }
  }
  if (isNew) writer.write(() => journal.set('scenario', shop.scenario));

  let plan = journal.planInForce();
  if (!plan || (given !== undefined && given !== journal.setting('given'))) {
    const present = situationOf(scene.shop, scene.floor);
    const situation = hasEvents ? present : { shop: present.shop };
    plan = savedPlanOf(situation, await choose(situation));
    history.adopt(plan, scene.floor, undefined);
    if (given !== undefined) writer.write(() => journal.set('given', given));
  }
  return { journal, history, scene, plan };
}
