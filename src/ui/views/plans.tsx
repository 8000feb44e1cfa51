import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { shares, topsis } from '../../optimizer/iphfm/topsis.js';
import type { Timeline } from '../../report/charts/gantt-layout.js';
import { percent, plural } from '../../report/format.js';
import { momentAndHours } from '../../report/moments.js';
import { OBJECTIVE_TITLES } from '../../report/objective-titles.js';
import { Card } from '../../report/panels/parts.js';
import { PlanFigures, Ranking, ranksBy, SearchCharts } from '../../report/panels/plans.js';
import { OBJECTIVE_NAMES, type ObjectiveName } from '../../shop/objectives.js';
import type { OptimizeAnswer, Origin } from '../../twin/room/protocol.js';
import { Empty, Field, Form, Problem } from '../controls.js';
import { GanttExplorer } from '../gantt/explorer.js';
import { ask, messageOf } from '../http.js';
import { useRoom } from '../room.js';
import { StudyStatus, useStudy } from '../study.js';
import { NewPlan } from './new-plan.js';
import { Adopt, Downloads, useBudget, useOrigin } from './plan-actions.js';

export function PlansView(): JSX.Element {
  return (
    <>
      <NewPlan />
      <TradeOffs />
    </>
  );
}

function TradeOffs(): JSX.Element {
  const { pause } = useRoom();
  const study = useStudy('optimize');
  const [from, originChoice] = useOrigin('start');
  const [objectives, setObjectives] = useState<ObjectiveName[]>(['makespan', 'totalLoad', 'totalCompletion']);
  const [seconds, budgetChoice] = useBudget('Search for');
  const toggle = (name: ObjectiveName): void =>
    setObjectives(OBJECTIVE_NAMES.filter((each) => objectives.includes(each) !== (each === name)));
  const start = async (): Promise<void> => {
    await pause();
    study.start({ from, objectives, seconds });
  };
  return (
    <>
      <Card
        title="Trade objectives off on paper"
        hint="This search ignores slack and failures, so its plans may not hold on the floor."
      >
        <Form onSubmit={start}>
          <fieldset class="checks">
            <legend>Keep low</legend>
            {OBJECTIVE_NAMES.map((name) => (
              <label key={name} class="pick">
                <input type="checkbox" checked={objectives.includes(name)} onChange={() => toggle(name)} />
                {OBJECTIVE_TITLES[name]}
              </label>
            ))}
          </fieldset>
          {budgetChoice}
          {originChoice}
          <button type="submit" disabled={study.running || objectives.length === 0}>
            Optimize
          </button>
        </Form>
        <StudyStatus study={study} doing="Searching" />
      </Card>
      {study.result && study.asked && (
        <Front key={study.result.search} answer={study.result} from={study.asked.from} />
      )}
    </>
  );
}

function Front({ answer, from }: { answer: OptimizeAnswer; from: Origin }): JSX.Element {
  const { result } = answer;
  const { front, optimized } = result;
  const [weights, setWeights] = useState(
    optimized.map((name) => Math.round(100 * (result.weights[name] ?? 0))),
  );
  const [picked, pick] = useState<number>();
  const closeness = useMemo(
    () =>
      topsis(
        front.map(({ scores }) => optimized.map((name) => scores[name] ?? 0)),
        weights,
      ),
    [front, optimized, weights],
  );
  const chosen = picked ?? ranksBy(closeness)[0];
  const weigh = (index: number, weight: number): void => {
    setWeights(weights.with(index, weight));
    pick(undefined);
  };
  return (
    <>
      <PlanFigures result={result} chosen={chosen} />
      <Card
        title={`${plural(front.length, 'plan')} on the front`}
        hint={`${result.stopped === 'aborted' ? 'The search was stopped, so these are its best so far. ' : ''}${front.length > 1 ? 'Drag the weights to rank them by TOPSIS, or pick one yourself.' : 'No other plan found is better in anything.'}`}
      >
        <div class="ranking">
          {front.length > 1 && (
            <div class="stack">
              {optimized.map((name, index) => (
                <Field
                  key={name}
                  label={`${OBJECTIVE_TITLES[name]} counts ${percent(shares(weights)[index])}`}
                >
                  {(id) => (
                    <input
                      id={id}
                      type="range"
                      value={weights[index]}
                      onInput={(event) => weigh(index, event.currentTarget.valueAsNumber)}
                    />
                  )}
                </Field>
              ))}
            </div>
          )}
          <Ranking result={result} closeness={closeness} chosen={chosen} onChoose={pick} />
        </div>
      </Card>
      <Comparison answer={answer} chosen={chosen} from={from} />
      <SearchCharts result={result} chosen={chosen} onChoose={pick} />
    </>
  );
}

function Comparison({
  answer,
  chosen,
  from,
}: {
  answer: OptimizeAnswer;
  chosen: number;
  from: Origin;
}): JSX.Element {
  const { shop } = useRoom();
  const { search, result, baseline } = answer;
  const [shown, setShown] = useState<{ index: number; timelines: Timeline[] }>();
  const [problem, setProblem] = useState<string>();
  useEffect(() => {
    const dropping = new AbortController();
    setProblem(undefined);
    ask<Timeline>(`api/room/searches/${search}/${chosen}`, { signal: dropping.signal }).then(
      (timeline) => setShown({ index: chosen, timelines: [timeline, baseline] }),
      (error) => dropping.signal.aborted || setProblem(messageOf(error)),
    );
    return () => dropping.abort();
  }, [search, chosen, baseline]);

  if (problem) return <Problem message={problem} />;
  if (!shown) return <Empty>Loading the plan…</Empty>;
  const name = `Plan ${shown.index + 1}`;
  const [plan] = shown.timelines;
  const captions = [
    <div key="plan" class="spread">
      <h3>
        {name}: {momentAndHours(shop.clock, result.front[shown.index].objectives.makespan)}
      </h3>
      <div class="tools">
        <Downloads plan={plan} />
        <Adopt name={name} plan={plan} from={from} />
      </div>
    </div>,
    <div key="baseline" class="spread">
      <h3>
        Baseline, {result.baseline.name}: {momentAndHours(shop.clock, result.baseline.objectives.makespan)}
      </h3>
    </div>,
  ];
  return (
    <GanttExplorer
      title="The chosen plan beside the baseline"
      shop={shop}
      timelines={shown.timelines}
      captions={captions}
      rowHeight={24}
    />
  );
}
