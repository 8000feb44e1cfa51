import type { JSX } from 'preact';
import type { Operation } from '../../shop/format/plan.js';
import { Names } from '../../shop/names.js';
import type { Shop } from '../../shop/shop.js';
import { toMs } from '../../shop/time.js';
import { duration } from '../moments.js';
import { runLabel, type ShopView } from '../shop-view.js';
import type { Timeline } from './gantt-layout.js';
import { Legend, Plot, REPORT_WIDTH } from './plot.js';
import { px, shortened } from './scale.js';

/** Beyond this, the arcs hide each other. */
export const fitsAGraph = (shop: Shop): boolean =>
  shop.runCount <= 60 && shop.jobs.every((job) => job.runCount <= 8);

export interface Arc {
  from: number;
  to: number;
  /** What orders the two runs: their pile's routing, or their machine's sequence. */
  by: 'pile' | 'machine' | 'crew';
  critical: boolean;
}

/** The arcs between runs, by their indexes, with each machine's disjunctions settled as in the timeline. */
export function arcsOf(shop: Shop, { operations, criticalPath = [] }: Timeline): Arc[] {
  const names = new Names(shop);
  const arcs = new Map<string, Arc>();
  const link = (from: number, to: number, by: Arc['by']): Arc => {
    const arc = arcs.get(`${from} ${to}`) ?? { from, to, by, critical: false };
    arcs.set(`${from} ${to}`, arc);
    return arc;
  };
  const runs = new Map(operations.map((operation) => [names.run(operation), operation]));
  for (const run of runs.keys())
    for (const supplier of suppliersOf(shop, runs, run)) link(supplier, run, 'pile');
  for (const [run, awaited] of ordersAwaited(shop, runs)) link(awaited, run, 'pile');
  const lastOn = new Map<string, number>();
  for (const [run, { machine }] of runs) {
    const before = lastOn.get(machine);
    if (before !== undefined) link(before, run, 'machine');
    lastOn.set(machine, run);
  }
  const path = criticalPath.map((name) => names.run(name));
  for (let k = 1; k < path.length; k++) link(path[k - 1], path[k], 'crew').critical = true;
  return [...arcs.values()];
}

/** Each opening run of a job that waits for others, with the last run of each of those. */
function ordersAwaited(shop: Shop, runs: Map<number, Operation>): [number, number][] {
  const byEnd = [...runs].sort(([, a], [, b]) => a.end - b.end);
  const lastOf = new Map(byEnd.map(([run]) => [shop.jobOfRun[run], run]));
  return [...runs.keys()]
    .filter((run) => shop.steps[shop.stepOfRun[run]].inputs.length === 0)
    .flatMap((run) =>
      shop.jobs[shop.jobOfRun[run]].after.map((job): [number, number] => [run, lastOf.get(job) ?? run]),
    );
}

/** For each of a run's inputs, the run whose arrival completed it. */
function suppliersOf(shop: Shop, runs: Map<number, Operation>, run: number): number[] {
  const stepOf = (index: number): Shop['steps'][number] => shop.steps[shop.stepOfRun[index]];
  const arrivals = [...runs]
    .filter(([other]) => shop.jobOfRun[other] === shop.jobOfRun[run])
    .map(([other, { end }]) => ({ other, time: toMs(end) + stepOf(other).transfer }))
    .sort((a, b) => a.time - b.time);
  return stepOf(run).inputs.flatMap(({ counter, units, perRuns }) => {
    let missing = ((runs.get(run)?.run ?? 1) * units) / perRuns;
    const last = arrivals.find(({ other }) => {
      missing -= stepOf(other).outputs.find((output) => output.counter === counter)?.units ?? 0;
      return missing <= 0;
    });
    return last ? [last.other] : [];
  });
}

const ROW = 84;
const MARGIN = 14;
const NODE_HEIGHT = 38;

export function DisjunctiveGraph(props: { shop: Shop; view: ShopView; timeline: Timeline }): JSX.Element {
  const { shop, view, timeline } = props;
  const names = new Names(shop);
  const critical = new Set(timeline.criticalPath?.map((name) => names.run(name)));
  const column = (REPORT_WIDTH - MARGIN) / Math.max(3, ...shop.jobs.map((job) => job.runCount));
  const nodeWidth = Math.min(124, column - 28);
  const centerOf = (run: number): Point => {
    const job = shop.jobOfRun[run];
    return [MARGIN + (run - shop.jobs[job].firstRun + 0.5) * column, MARGIN + (job + 0.5) * ROW];
  };
  const arcs = arcsOf(shop, timeline).sort((a, b) => Number(a.critical) - Number(b.critical));
  const label = `Disjunctive graph. Critical path: ${timeline.criticalPath?.map((run) => runLabel(view, run)).join(', ')}`;
  return (
    <>
      <Plot label={label} height={shop.jobs.length * ROW}>
        {() => (
          <>
            {arcs.map(({ from, to, by, critical }, index) => (
              <Arrow
                key={`${from} ${to}`}
                look={`arc by-${by}${critical ? ' on-path' : ''}`}
                points={route(centerOf(from), centerOf(to), { column, nodeWidth }, index)}
              />
            ))}
            {timeline.operations.map((operation) => {
              const run = names.run(operation);
              return (
                <g
                  key={run}
                  class={critical.has(run) ? 'node on-path' : 'node'}
                  transform={`translate(${centerOf(run).map(px).join(' ')})`}
                >
                  <rect
                    x={-nodeWidth / 2}
                    y={-NODE_HEIGHT / 2}
                    width={nodeWidth}
                    height={NODE_HEIGHT}
                    rx={8}
                  />
                  <text class="name middle" y={-3}>
                    {shortened(runLabel(view, operation), nodeWidth - 6)}
                  </text>
                  <text class="tick middle" y={12}>
                    {shortened(
                      `${operation.machine} · ${duration(operation.end - operation.start)}`,
                      nodeWidth - 4,
                    )}
                  </text>
                </g>
              );
            })}
          </>
        )}
      </Plot>
      <Legend
        items={[
          { look: 'arc by-pile', label: "the route's next run" },
          { look: 'arc by-machine', label: "the machine's next run" },
          { look: 'arc on-path', label: 'critical path' },
        ]}
      />
    </>
  );
}

type Point = readonly [x: number, y: number];

interface Grid {
  column: number;
  nodeWidth: number;
}

/** Runs along the gutters between nodes, each arc on one of several tracks so that few share a line. */
function route([x1, y1]: Point, [x2, y2]: Point, { column, nodeWidth }: Grid, index: number): Point[] {
  if (y1 === y2 && Math.round((x2 - x1) / column) === 1)
    return [
      [x1 + nodeWidth / 2, y1],
      [x2 - nodeWidth / 2 - 2, y2],
    ];
  const track = (((index * 3) % 7) - 3) * 3.5;
  const leaves = y2 > y1 ? 1 : -1;
  const enters = y2 >= y1 ? -1 : 1;
  const [exit, entry] = [x1 + nodeWidth / 4 + track, x2 - nodeWidth / 4 + track];
  const [firstGutter, lastGutter] = [y1 + (leaves * ROW) / 2 + track, y2 + (enters * ROW) / 2 + track];
  const aisle = x2 - column / 2 + track;
  const between: Point[] =
    firstGutter === lastGutter
      ? []
      : [
          [aisle, firstGutter],
          [aisle, lastGutter],
        ];
  return [
    [exit, y1 + (leaves * NODE_HEIGHT) / 2],
    [exit, firstGutter],
    ...between,
    [entry, lastGutter],
    [entry, y2 + enters * (NODE_HEIGHT / 2 + 2)],
  ];
}

function Arrow({ look, points }: { look: string; points: Point[] }): JSX.Element {
  const [before, tip] = points.slice(-2);
  const angle = (Math.atan2(tip[1] - before[1], tip[0] - before[0]) * 180) / Math.PI;
  return (
    <g class={look}>
      <path d={`M${points.map((point) => point.map(px)).join('L')}`} />
      <polygon points="2,0 -6,4 -6,-4" transform={`translate(${tip.map(px)}) rotate(${px(angle)})`} />
    </g>
  );
}
