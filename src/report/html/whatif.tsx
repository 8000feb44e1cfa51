import type { JSX } from 'preact';
import type { WhatIfResult } from '../../study/whatif/results.js';
import { Gantt, GanttLegend, wholeRange } from '../charts/gantt.js';
import { layOut } from '../charts/gantt-layout.js';
import { Card, Conclusion } from '../panels/parts.js';
import { CaseCaption, HeatMap, PileEffects, WhatIfAnswer } from '../panels/whatif.js';
import type { ShopView } from '../shop-view.js';
import { sweepSentences } from '../sweep-sentences.js';

interface WhatIfProps {
  shop: ShopView;
  /** The changed shop: another scenario, or the same one. */
  changed: ShopView;
  result: WhatIfResult;
}

export function WhatIfReport({ result, changed, shop }: WhatIfProps): JSX.Element {
  const { sweep, cases } = result;
  return (
    <>
      {cases.length > 0 && (
        <>
          <WhatIfAnswer result={result} />
          <Recoveries shop={changed} result={result} />
          <PileEffects result={result} />
        </>
      )}
      {sweep && (
        <>
          <Conclusion sentences={sweepSentences(result.clock, sweep)} />
          <Card title="Where a breakdown hurts">
            <HeatMap shop={shop} sweep={sweep} />
          </Card>
        </>
      )}
    </>
  );
}

function Recoveries({ shop, result }: { shop: ShopView; result: WhatIfResult }): JSX.Element {
  const layouts = result.cases.map(({ timeline = { operations: [], stoppages: [] } }) =>
    layOut(shop, timeline, 'machine', 22),
  );
  return (
    <>
      {result.cases.map((shown, index) => (
        <section key={shown.recovery} class="card">
          <CaseCaption result={result} shown={shown} />
          <Gantt shop={shop} layout={layouts[index]} range={wholeRange(layouts)} titled />
          <GanttLegend shop={shop} layouts={[layouts[index]]} />
        </section>
      ))}
    </>
  );
}
