import type { JSX } from 'preact';
import { renderToString } from 'preact-render-to-string';
import { nameOfRun } from '../../shop/names.js';
import { localTime, toHours } from '../../shop/time.js';
import { simulateExperiment } from '../../study/simulate.js';
import { plural } from '../format.js';
import { moment } from '../moments.js';
import { Card, Conclusion, Terms } from '../panels/parts.js';
import { RiskPanels } from '../panels/risk.js';
import { SchedulePanels } from '../panels/schedule.js';
import { promiseSentences } from '../risk-sentences.js';
import { scheduleSentences } from '../schedule-sentences.js';
import { viewOf } from '../shop-view.js';
import type { ReportInput } from './input.js';
import { OptimizationReport } from './optimization.js';
import { ScheduleCharts } from './schedule.js';
import { SimulationReport } from './simulation.js';
import { WhatIfReport } from './whatif.js';

const TITLES: Record<ReportInput['command'], string> = {
  simulate: 'Simulation',
  schedule: 'The plan for the floor',
  optimize: 'The best plan found',
  whatif: 'What if?',
  validate: 'Will the plan hold?',
};

/** One HTML document that loads nothing and runs no script. Equal input gives equal bytes. */
export function renderReport(input: ReportInput, version: string, stylesheet: string): string {
  const { name } = input.experiment.shop;
  return `<!doctype html>${renderToString(
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{`${name}: ${TITLES[input.command]}`}</title>
        <style dangerouslySetInnerHTML={{ __html: stylesheet }} />
      </head>
      <body>
        <main class="report stack">
          <header>
            <p class="kicker">{TITLES[input.command]}</p>
            <h1>{name}</h1>
          </header>
          <Findings {...input} />
          <Provenance {...input} version={version} />
        </main>
      </body>
    </html>,
  )}\n`;
}

function Findings(input: ReportInput): JSX.Element {
  const { experiment } = input;
  const { shop, dispatch } = experiment;
  const pins = ('plan' in dispatch && dispatch.plan.pinned) || [];
  const subject = { shop, view: viewOf(shop), pinned: Array.from(pins, (run) => nameOfRun(shop, run)) };
  switch (input.command) {
    case 'simulate':
      return <SimulationReport {...subject} result={input.result} />;
    case 'schedule':
      return (
        <>
          <Conclusion sentences={scheduleSentences(input.result)} />
          <SchedulePanels shop={subject.view} result={input.result} />
          <ScheduleCharts {...subject} title="On paper" timeline={simulateExperiment(experiment)} />
        </>
      );
    case 'optimize':
      return (
        <OptimizationReport {...subject} result={input.result} timeline={simulateExperiment(experiment)} />
      );
    case 'whatif':
      return (
        <>
          <WhatIfReport
            shop={subject.view}
            changed={viewOf(input.against ?? experiment.shop)}
            result={input.result}
          />
          <ScheduleCharts {...subject} title="The unchanged shop" timeline={simulateExperiment(experiment)} />
        </>
      );
    case 'validate':
      return (
        <>
          <Conclusion sentences={promiseSentences(input.result)} />
          <RiskPanels shop={subject.view} result={input.result} />
          <ScheduleCharts {...subject} title="On paper" timeline={simulateExperiment(experiment)} />
        </>
      );
  }
}

function Provenance({ command, experiment, seed, version }: ReportInput & { version: string }): JSX.Element {
  const { shop, from, dispatch } = experiment;
  const facts = {
    Scenario: shop.name,
    Size: [
      plural(shop.jobs.length, 'pile'),
      plural(shop.runCount, 'run'),
      plural(shop.machines.length, 'machine'),
    ].join(', '),
    'Hour 0':
      shop.clock.dated && `${localTime(shop.clock, 0).toFormat('yyyy-LL-dd HH:mm')} ${shop.clock.timeZone}`,
    'Studied from': from && moment(shop.clock, toHours(from.time)),
    Dispatch:
      'plan' in dispatch
        ? `a ${dispatch.plan.follow ?? 'sequence'} plan`
        : typeof dispatch.rule === 'string'
          ? `the rule ${dispatch.rule}`
          : 'a custom rule',
    Seed: seed === undefined ? 'none: a nominal run' : String(seed),
    'Made by': `piletwin ${version} ${command}`,
  };
  return (
    <Card title="How this was made">
      <Terms look="record" terms={facts} />
      <details>
        <summary class="hint">The scenario in full</summary>
        <pre>{JSON.stringify(shop.scenario)}</pre>
      </details>
    </Card>
  );
}
