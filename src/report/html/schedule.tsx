import type { JSX } from 'preact';
import type { RunName } from '../../shop/names.js';
import type { Shop } from '../../shop/shop.js';
import type { SimulateResult } from '../../study/simulate.js';
import { DisjunctiveGraph, fitsAGraph } from '../charts/disjunctive-graph.js';
import { Gantt, GanttLegend } from '../charts/gantt.js';
import { layOut } from '../charts/gantt-layout.js';
import { Card } from '../panels/parts.js';
import { UsageTables } from '../panels/usage.js';
import type { ShopView } from '../shop-view.js';

export interface Subject {
  shop: Shop;
  view: ShopView;
  /** Of the plan that was followed. */
  pinned: RunName[];
}

/** One schedule by machine, by pile, and for a small shop as a graph. */
export function ScheduleCharts(props: Subject & { title: string; timeline: SimulateResult }): JSX.Element {
  const { shop, view, pinned, title, timeline } = props;
  return (
    <>
      {(['machine', 'pile'] as const).map((by) => {
        const layout = layOut(
          view,
          { ...timeline, pinned, ...(by === 'pile' && { spaces: [], crews: [] }) },
          by,
          by === 'pile' && view.jobs.length > 12 ? 22 : 26,
        );
        return (
          <Card key={by} title={`${title}, by ${by}`}>
            <Gantt shop={view} layout={layout} titled />
            <GanttLegend shop={view} layouts={[layout]} />
          </Card>
        );
      })}
      <UsageTables {...timeline} />
      {fitsAGraph(shop) && (
        <Card title="Disjunctive graph" hint="A delay on the critical path delays the finish by as much.">
          <DisjunctiveGraph shop={shop} view={view} timeline={timeline} />
        </Card>
      )}
    </>
  );
}
