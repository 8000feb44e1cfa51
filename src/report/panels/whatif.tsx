import type { JSX } from 'preact';
import type { Recovery, SweepResult, WhatIfCase, WhatIfResult } from '../../study/whatif/results.js';
import { hours, percent, signedHours } from '../format.js';
import { duration, moment } from '../moments.js';
import type { ShopView } from '../shop-view.js';
import { advisedCase, whatIfSentences } from '../whatif-sentences.js';
import { Card, Table } from './parts.js';

const MEANINGS: Record<Recovery, string> = {
  wait: 'The plan stands.',
  reroute: "The machine's runs move to others.",
  replan: 'All unstarted runs are planned again.',
};

/** The conclusion about the cases, turned so that it leads with what to do. */
export function adviceFirst(result: WhatIfResult): string[] {
  const sentences = whatIfSentences({ ...result, sweep: undefined });
  return [...sentences.slice(-1), ...sentences.slice(0, -1)];
}

/** One recovery's name and figures, to stand above its chart. */
export function CaseCaption({ result, shown }: { result: WhatIfResult; shown: WhatIfCase }): JSX.Element {
  const { recovery, delay, makespan, moved } = shown;
  const advised = result.cases.length > 1 && advisedCase(result) === shown;
  return (
    <div class="caption">
      <h3>
        {recovery} {advised && <span class="badge good">✓ advised</span>}
      </h3>
      <p class="hint">{MEANINGS[recovery]}</p>
      <dl>
        <div>
          <dt>Delay</dt>
          <dd>{signedHours(delay.mean)} h</dd>
        </div>
        <div>
          <dt>{result.nominal ? 'Makespan' : '90% done by'}</dt>
          <dd>{duration(makespan.p90)}</dd>
        </div>
        <div>
          <dt>Runs moved</dt>
          <dd>{Number(moved.toFixed(1))}</dd>
        </div>
      </dl>
    </div>
  );
}

export function PileEffects({
  shop,
  result: { cases },
}: {
  shop: ShopView;
  result: WhatIfResult;
}): JSX.Element {
  const jobs = cases[0]?.jobs ?? [];
  const hasDueDates = jobs.some((job) => job.due !== null);
  const rows = jobs.map(({ id, due }, index) => [
    id,
    ...(hasDueDates ? [due === null ? '–' : moment(shop.clock, due)] : []),
    ...cases.map((each) => {
      const { delay, late } = each.jobs[index];
      const shift = delay === null ? 'new' : `${signedHours(delay)} h`;
      return late > 0 ? `${shift}, ${percent(late)} late` : shift;
    }),
  ]);
  return (
    <Card
      title="Each pile"
      hint={`How much later it is done${hasDueDates ? ', and its chance of missing its due date' : ''}.`}
    >
      <Table
        label="Delay of each pile"
        head={['Pile', ...(hasDueDates ? ['Due'] : []), ...cases.map((each) => each.recovery)]}
        rows={rows}
      />
    </Card>
  );
}

interface HeatMapProps {
  shop: ShopView;
  sweep: SweepResult;
  /** Makes each cell a button. */
  onPick?: (machine: string, time: number) => void;
}

/** The delay from each machine going down at each time. Every cell carries its figure. */
export function HeatMap({ shop, sweep, onPick }: HeatMapProps): JSX.Element {
  const worst = Math.max(sweep.for, ...sweep.machines.map(({ delays }) => Math.max(...delays)));
  const times = sweep.times.map((time) => moment(shop.clock, time));
  const rows = sweep.machines.map(({ id, harm, delays }) => [
    id,
    ...delays.map((delay, at) => {
      const look = {
        class: 'heat',
        style: { '--heat': percent(Math.max(0, Math.round((100 * delay) / worst) / 100)) },
      };
      if (!onPick)
        return (
          <span key={at} {...look}>
            {hours(delay)}
          </span>
        );
      const label = `${hours(delay)} h of delay if ${id} is down at ${times[at]}`;
      return (
        <button
          key={at}
          type="button"
          aria-label={label}
          onClick={() => onPick(id, sweep.times[at])}
          {...look}
        >
          {hours(delay)}
        </button>
      );
    }),
    <strong key="mean">{hours(harm.mean)}</strong>,
  ]);
  return (
    <div class="heat-map">
      <p class="hint">
        Hours of delay to the finish if a machine is down for {duration(sweep.for)} from the time above its
        column, under {sweep.recovery}.
      </p>
      <Table label="Delay by machine and time" head={['Machine', ...times, 'Mean']} rows={rows} />
    </div>
  );
}
