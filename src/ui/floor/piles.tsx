import type { JSX } from 'preact';
import { TONES } from '../../report/charts/gantt-layout.js';
import { percent } from '../../report/format.js';
import { moment } from '../../report/moments.js';
import { Card, Meter, Table } from '../../report/panels/parts.js';
import { AT_RISK } from '../../report/risk-sentences.js';
import type { ProductView, ShopView } from '../../report/shop-view.js';
import type { JobState, TwinState } from '../../twin/state.js';
import { Empty } from '../controls.js';
import { useRoom } from '../room.js';

/** Up to so many piles, each has room for its product's name. */
const ROOMY = 7;

export function Piles({ state }: { state: TwinState }): JSX.Element {
  const { shop } = useRoom();
  const products = new Map(shop.products.map((product) => [product.name, product]));
  const stocks = [...new Set(shop.products.flatMap((product) => product.stocks))];
  const lastSteps = new Set(shop.products.map(({ steps }) => steps.at(-1)?.name));
  const hasDueDates = shop.jobs.some((job) => job.due !== null);
  const forecasts = new Map(Object.entries(state.forecast?.jobs ?? {}));
  const places = new Map(shop.jobs.map(({ id }, place) => [id, place]));

  const jobs = Object.entries(state.jobs).sort(([a], [b]) => (places.get(a) ?? -1) - (places.get(b) ?? -1));
  const rows = jobs.flatMap(([id, job]) => {
    const product = products.get(job.product);
    const last = product?.steps.at(-1);
    if (!product || !last) return [];
    const forecast = forecasts.get(id);
    const finish =
      job.completion === null
        ? forecast && moment(shop.clock, forecast.completion.p50)
        : `✓ ${moment(shop.clock, job.completion)}`;
    const due = shop.jobs[places.get(id) ?? -1]?.due ?? null;
    // The forecast lags behind the floor, and a pile that is done needs none.
    const onTime =
      job.completion === null || due === null ? forecast?.onTime?.probability : Number(job.completion <= due);
    return [
      [
        <span key="id" title={job.product}>
          {id}
          {jobs.length <= ROOMY && <small class="hint">{job.product}</small>}
        </span>,
        <Steps key="steps" shop={shop} product={product} job={job} />,
        ...stocks.map((stock) => (product.stocks.includes(stock) ? job.stocks[stock] : '–')),
        `${job.finished[last.name]} of ${last.runs}`,
        finish ?? '–',
        ...(hasDueDates ? [onTime === undefined ? '–' : <OnTime key="chance" probability={onTime} />] : []),
      ],
    ];
  });
  const head = [
    'Pile',
    'Steps done',
    ...stocks.map((stock) => (stock === 'reels' ? 'Reels Aⱼ' : stock)),
    lastSteps.size === 1 ? `${[...lastSteps][0]}` : 'Last step',
    'Finish',
    ...(hasDueDates ? ['On time'] : []),
  ];
  return (
    <Card title="Piles" hint="A finish is a forecast until it has its ✓.">
      {rows.length > 0 ? (
        <Table label="Progress of each pile" head={head} rows={rows} />
      ) : (
        <Empty>There are no orders.</Empty>
      )}
    </Card>
  );
}

function OnTime({ probability }: { probability: number }): JSX.Element {
  return <span class={1 - probability >= AT_RISK ? 'at-risk' : undefined}>{percent(probability)}</span>;
}

/** A bar for each step, in its color on the Gantt chart. */
function Steps({ shop, product, job }: { shop: ShopView; product: ProductView; job: JobState }): JSX.Element {
  const label = product.steps.map(({ name, runs }) => `${name} ${job.finished[name]} of ${runs}`).join(', ');
  return (
    <span class="steps" role="img" aria-label={label} title={label}>
      {product.steps.map(({ name, runs }) => (
        <span key={name} class={`step tone-${shop.steps.indexOf(name) % TONES}`}>
          <Meter share={job.finished[name] / runs} />
        </span>
      ))}
    </span>
  );
}
