import type { StepSpec } from '../format/scenario.js';
import type { Path } from '../input/errors.js';
import { unknownName } from '../input/suggest.js';
import { heldAfter, placesIn } from '../rules/spaces/places.js';
import { type Progress, Route } from '../rules/spaces/progress.js';
import { walk, withRun } from '../rules/walk.js';
import { NONE, type Places, type Product, type Space, type Step } from '../shop.js';
import type { Context } from './context.js';

/** Only a route with a great many parallel branches has more states than this. A search stops there. */
const MOST_STATES = 20_000;
/** Looking for an order that needs less room is worth less trouble. */
const STATES_TO_IMPROVE = 2000;

export function compilePlaces(
  context: Context,
  spec: StepSpec,
  spaces: readonly Space[],
  path: Path,
): Pick<Step, 'occupies' | 'vacates' | 'room'> {
  const [occupies, vacates] = (['occupies', 'vacates'] as const).map((key) =>
    Object.entries(spec[key] ?? {}).flatMap(([name, places]): Places[] => {
      const space = spaces.findIndex((known) => known.name === name);
      if (space !== NONE) return [{ space, places }];
      context.problems.add(
        [...path, key, name],
        unknownName(
          'space',
          name,
          spaces.map((known) => known.name),
        ),
      );
      return [];
    }),
  );
  const room = occupies
    .map(({ space, places }) => ({ space, places: places - placesIn(vacates, space) }))
    .filter(({ places }) => places > 0);
  return { occupies, vacates, room };
}

/** The product's `soloOrder`. It reports places that are vacated too soon, and spaces too small for one job. */
export function soloOrderOf(
  context: Context,
  product: Product,
  spaces: readonly Space[],
  path: Path,
): number[] {
  const used = [
    ...new Set(
      product.steps.flatMap(({ occupies, vacates }) => [...occupies, ...vacates].map(({ space }) => space)),
    ),
  ];
  if (used.length === 0) return [];
  for (const space of used) {
    const step = earlyVacater(product, space);
    if (!step) continue;
    context.problems.add(
      [...path, step.position, 'vacates', spaces[space].name],
      `a run of ${step.name} could be ready before its job holds the ${placesIn(step.vacates, space)} place(s) of ` +
        `${spaces[space].name} that it vacates; have it wait for the runs that occupy them`,
    );
    return [];
  }

  const sizes = Float64Array.from(spaces, ({ size }) => size);
  const route = new Route(product, sizes);
  const pass = leanPass(route, used);
  for (const space of used.filter((each) => pass.peak[each] > sizes[each])) {
    const { name, size } = spaces[space];
    context.problems.add(
      ['spaces', name],
      `one job of ${product.name} needs ${pass.peak[space]} place(s) of ${name} at once, even with no other on the floor, but it has only ${size}`,
    );
  }
  return pass.order;
}

/** A step with a run that could vacate more than its job holds. At worst, all that can vacate have done so. */
function earlyVacater(product: Product, space: number): Step | undefined {
  const occupies = (step: Step): boolean => placesIn(step.occupies, space) > 0;
  const vacates = (step: Step): number => placesIn(step.vacates, space);
  if (!product.steps.some(vacates)) return undefined;
  const seen = new Set<string>();
  const open: Int32Array[] = [new Int32Array(product.steps.length)];
  for (let from = open.pop(); from && seen.size < MOST_STATES; from = open.pop()) {
    const { started, ready } = walk(product, from, occupies);
    if (seen.has(started.join())) continue;
    seen.add(started.join());
    const held = placesIn(heldAfter(product, started), space);
    const before = from;
    const early =
      held < 0
        ? product.steps.findLast(
            (step) => vacates(step) > 0 && started[step.position] > before[step.position],
          )
        : ready.find((step) => vacates(step) > held);
    if (early) return early;
    for (const step of ready) open.push(withRun(started, step));
  }
  return undefined;
}

/** One way for a job to pass through the shop alone. */
interface Pass {
  readonly order: number[];
  /** By space: the most places that it holds. */
  readonly peak: Float64Array;
}

/** Searches depth first for a pass within `limits`, and gives up after so many dead ends. */
function passAlone(route: Route, limits: Float64Array, deadEnds: number): Pass | undefined {
  const dead = new Set<Progress>();
  const trail: { at: Progress; step: Step }[] = [];
  for (let at = route.beginning; at.moves.length > 0; ) {
    const here = at;
    const step = here.moves.find(
      (move) =>
        heldOnStart(here, move).every(({ space, places }) => places <= limits[space]) &&
        !dead.has(here.after(move)),
    );
    if (step) trail.push({ at, step });
    else dead.add(at);
    const next = step ? at.after(step) : trail.pop()?.at;
    if (!next || dead.size > deadEnds) return undefined;
    at = next;
  }
  const peak = new Float64Array(limits.length);
  for (const { space, places } of trail.flatMap(({ at, step }) => heldOnStart(at, step)))
    peak[space] = Math.max(peak[space], places);
  return { order: trail.map(({ step }) => step.position), peak };
}

const heldOnStart = ({ held }: Progress, { room }: Step): Places[] =>
  room.map(({ space, places }) => ({ space, places: places + placesIn(held, space) }));

/**
 * A pass that needs little room, as the less a job needs to finish, the less others are held back for it.
 * Where none fits the spaces, one that overfills them little.
 */
function leanPass(route: Route, used: readonly number[]): Pass {
  const { sizes } = route;
  const fitting = passAlone(route, sizes, MOST_STATES);
  // With no limit there is no dead end.
  let best =
    fitting ??
    (passAlone(
      route,
      sizes.map(() => Infinity),
      0,
    ) as Pass);
  const enough = fitting ? sizes.map(() => 0) : sizes;
  for (const space of used) {
    while (best.peak[space] > enough[space]) {
      const limits = best.peak.map((places, other) =>
        other === space ? places - 1 : Math.max(places, enough[other]),
      );
      const leaner = passAlone(route, limits, STATES_TO_IMPROVE);
      if (!leaner) break;
      best = leaner;
    }
  }
  return best;
}
