import type { JSX } from 'preact';
import { FEWEST_TO_PROMISE } from '../../study/statistics/summary.js';
import type { Recovery, SweepResult, WhatIfCase, WhatIfResult } from '../../study/whatif/results.js';
import { hours, percent, plural, signedHours } from '../format.js';
import { effectText, mostAffectedFirst } from '../job-effects.js';
import { duration, moment } from '../moments.js';
import type { ShopView } from '../shop-view.js';
import { whatIfConclusion } from '../whatif-sentences.js';
import { Card, Conclusion, Table, Terms } from './parts.js';

const MEANINGS: Record<Recovery, string> = {
  wait: 'The plan stands.',
  reroute: "The machine's runs move to others.",
  replan: 'All unstarted runs are planned again.',
};

/** The jobs at risk and what to do, and then why. */
export function WhatIfAnswer({ result }: { result: WhatIfResult }): JSX.Element | null {
  const conclusion = whatIfConclusion(result);
  if (!conclusion) return null;
  const { atRisk, advice, reasons } = conclusion;
  const { nominal, replications } = result;
  const basis = nominal ? [] : [`The figures are from ${plural(replications, 'paired replication')}.`];
  return (
    <Conclusion answers={atRisk ? 2 : 1} sentences={[atRisk, advice, ...reasons, ...basis].filter(Boolean)} />
  );
}

/** One recovery's name and figures, to stand above its chart. */
export function CaseCaption({ result, shown }: { result: WhatIfResult; shown: WhatIfCase }): JSX.Element {
  const { clock, nominal, replications, cases, advised } = result;
  const { recovery, delay, makespan, overdue, moved } = shown;
  const figures = {
    Lateness: cases.some((other) => other.overdue.max > 0) && duration(overdue.mean),
    Delay: `${signedHours(delay.mean)} h`,
    ...(replications >= FEWEST_TO_PROMISE
      ? { '90% done by': moment(clock, makespan.p90) }
      : { [nominal ? 'Done by' : 'Mean finish']: moment(clock, makespan.mean) }),
    'Runs moved': String(Number(moved.toFixed(moved < 10 ? 1 : 0))),
  };
  return (
    <div class="caption">
      <h3>
        {recovery} {cases.length > 1 && recovery === advised && <span class="badge good">✓ advised</span>}
      </h3>
      <p class="hint">{MEANINGS[recovery]}</p>
      <Terms terms={figures} />
    </div>
  );
}

export function PileEffects({ result: { clock, cases, nominal } }: { result: WhatIfResult }): JSX.Element {
  const jobs = mostAffectedFirst(cases).map(({ effects }) => effects);
  const hasDueDates = jobs.some(([{ due }]) => due !== null);
  const rows = jobs.map((effects) => {
    const [{ id, due }] = effects;
    return [
      id,
      ...(hasDueDates ? [due === null ? '–' : moment(clock, due)] : []),
      ...effects.map((effect) => effectText(effect, nominal)),
    ];
  });
  return (
    <Card
      title="Each pile"
      hint={`How many hours later it is done${hasDueDates ? ', and its chance of missing its due date' : ''}.`}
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
