import { InputError } from '../../shop/input/errors.js';
import { LIMITS } from '../../shop/input/limits.js';
import type { Form } from './form.js';
import { type Choice, flexibleShop, readChoices, type Task } from './jobs.js';
import { Numbers, recordReader } from './numbers.js';

/** An operation, which is known by its index in the file. */
interface Node {
  readonly choices: Choice[];
  /** The operations that end before it starts, each with the line of its arc. */
  readonly before: Map<number, number>;
}

/**
 * The numbers of operations, arcs and machines, then each arc as two operations, then each operation's machines and
 * times as in FJSPLIB. A job is a connected part of that graph, so its route may branch and join.
 */
export const assembly: Form = {
  name: 'a shop with assembly',
  extension: '.dag',
  read(file, [header, ...lines]) {
    const sizes = new Numbers(file, header, 'line');
    const count = sizes.whole('the number of operations', 1, LIMITS.runs);
    const arcCount = sizes.whole('the number of arcs', 0, LIMITS.runs);
    const machineCount = sizes.whole('the number of machines', 1, LIMITS.machines);
    sizes.end('the numbers of operations, arcs and machines');

    const next = recordReader(file, header, lines, arcCount + count);
    const arcs = Array.from({ length: arcCount }, (_, arc) =>
      next(`arc ${arc + 1}`, (numbers) => ({
        from: numbers.whole(`the first operation of arc ${arc + 1}`, 0, count - 1),
        to: numbers.whole(`the second operation of arc ${arc + 1}`, 0, count - 1),
        line: numbers.line,
      })),
    );
    const nodes = Array.from({ length: count }, (_, index): Node => {
      const operation = `operation ${index}`;
      return {
        choices: next(operation, (numbers) => readChoices(numbers, operation, machineCount)),
        before: new Map(),
      };
    });
    for (const { from, to, line } of arcs) nodes[to].before.set(from, line);
    return flexibleShop(file, jobsOf(file, nodes), machineCount);
  },
  resembles: ([sizes, first]) => sizes.length === 3 && first?.length === 2,
};

function jobsOf(file: string, nodes: readonly Node[]): Task[][] {
  const partOf = connectedParts(nodes);
  const jobs = new Map(partOf.map((part): [number, Task[]] => [part, []]));
  const stepOf: number[] = [];
  for (const index of inPrecedenceOrder(file, nodes)) {
    const { choices, before } = nodes[index];
    const route = jobs.get(partOf[index]) ?? [];
    stepOf[index] = route.length;
    route.push({ choices, after: Array.from(before.keys(), (earlier) => stepOf[earlier]) });
  }
  return [...jobs.values()];
}

/** For each operation, one that stands for all that it is connected to. */
function connectedParts(nodes: readonly Node[]): number[] {
  const parent = [...nodes.keys()];
  const rootOf = (index: number): number => {
    for (; parent[index] !== index; index = parent[index]) parent[index] = parent[parent[index]];
    return index;
  };
  for (const [index, { before }] of nodes.entries())
    for (const earlier of before.keys()) parent[rootOf(index)] = rootOf(earlier);
  return nodes.map((_, index) => rootOf(index));
}

/** The file's own order, but with each operation after all that it waits for. */
function inPrecedenceOrder(file: string, nodes: readonly Node[]): Set<number> {
  const [placed, entered] = [new Set<number>(), new Set<number>()];
  const unseen = nodes.map(({ before }) => before.entries());
  for (const first of nodes.keys()) {
    const path = [first];
    while (path.length > 0) {
      const index = path[path.length - 1];
      entered.add(index);
      const { done, value } = unseen[index].next();
      if (done) {
        placed.add(index);
        path.pop();
        continue;
      }
      const [earlier, line] = value;
      if (!entered.has(earlier)) path.push(earlier);
      else if (!placed.has(earlier)) {
        const message = `the arc from operation ${earlier} to ${index} closes a circle, so neither can start`;
        throw new InputError({ place: `${file}:${line}`, message });
      }
    }
  }
  return placed;
}
