import { needsRoom } from '../rules/spaces/places.js';
import { NONE, type Places, type Product, type Shop, type Step } from '../shop.js';

/** Whether a job can pass from one route to the other in mid-work. Times, machines, crews and places may differ. */
export function hasSameSteps(route: Product, successor: Product): boolean {
  const shapeOf = ({ steps, stocks }: Product): string =>
    JSON.stringify([stocks, steps.map(({ name, runs, inputs, outputs }) => [name, runs, inputs, outputs])]);
  return shapeOf(route) === shapeOf(successor);
}

interface Carrying {
  readonly old: Shop;
  readonly after: Shop;
  /** The machines that `after` lacks, which are numbered on from its own. */
  readonly gone: readonly string[];
  readonly route: Product;
  /** The product of the same name in `after`. */
  readonly successor: Product | undefined;
}

interface Obstacle {
  readonly position: number;
  readonly reason: string;
}

/** An old route in the indexes of a new shop, and what would keep any of its steps from being done there. */
export function carryRoute(carrying: Carrying): { route: Product; obstacles: Obstacle[] } {
  const { old, after, route } = carrying;
  const obstacles: Obstacle[] = [];
  const placesOf = (list: readonly Places[]): Places[] =>
    list
      .map(({ space, places }) => ({
        space: after.spaces.findIndex(({ name }) => name === old.spaces[space].name),
        places,
      }))
      .filter(({ space }) => space !== NONE);
  const steps = route.steps.map((step): Step => {
    const object = (reason: string): number => obstacles.push({ position: step.position, reason });
    const needs = step.needs.flatMap(({ crew, members }) => {
      const { name } = old.crews[crew];
      const index = after.crews.findIndex((other) => other.name === name);
      if (index === NONE) return [];
      if (members <= after.crews[index].size) return [{ crew: index, members }];
      object(`${step.name} needs ${members} ${name}, and there are ${after.crews[index].size}`);
      return [];
    });
    return {
      ...step,
      ...machinesFor(carrying, step, object),
      needs,
      occupies: placesOf(step.occupies),
      vacates: placesOf(step.vacates),
      room: placesOf(step.room),
    };
  });
  return {
    route: { ...route, steps, soloOrder: route.soloOrder.filter((position) => needsRoom(steps[position])) },
    obstacles,
  };
}

/** Those of its machines that are left, or else those of the new route's step of the same name. */
function machinesFor(
  { old, after, gone, successor }: Carrying,
  step: Step,
  object: (reason: string) => void,
): Pick<Step, 'machines' | 'time'> {
  const among = (names: readonly string[]): Pick<Step, 'machines' | 'time'> => ({
    machines: step.machines
      .map((machine) => names.indexOf(old.machines[machine]))
      .filter((index) => index !== NONE),
    time: Float64Array.from(names, (name) => step.time[old.machines.indexOf(name)] ?? NONE),
  });
  const left = among(after.machines);
  if (left.machines.length > 0) return left;
  const namesake = successor?.steps.find(({ name }) => name === step.name);
  if (namesake) return { machines: namesake.machines, time: namesake.time };
  object(`no machine is left for ${step.name}`);
  return among([...after.machines, ...gone]);
}
