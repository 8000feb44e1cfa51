import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { Card, Conclusion } from '../../report/panels/parts.js';
import { SchedulePanels } from '../../report/panels/schedule.js';
import { besidePlanInForce, scheduleSentences } from '../../report/schedule-sentences.js';
import type { Origin, ScheduleAnswer } from '../../twin/room/protocol.js';
import { Form, HoursInput } from '../controls.js';
import { GanttExplorer } from '../gantt/explorer.js';
import { useRoom } from '../room.js';
import { StudyStatus, useStudy } from '../study.js';
import { Adopt, Downloads, useBudget, useOrigin } from './plan-actions.js';

/** The search of `schedule`, with its plan beside the plan in force and the dispatch rules. */
export function NewPlan(): JSX.Element {
  const { pause } = useRoom();
  const study = useStudy('schedule');
  const [from, originChoice] = useOrigin('now');
  const [seconds, budgetChoice] = useBudget('Take');
  const [freeze, setFreeze] = useState('');
  const start = async (): Promise<void> => {
    await pause();
    study.start({ from, seconds, freeze: freeze ? Number(freeze) : undefined });
  };
  return (
    <>
      <Card
        title="Make a plan for the floor"
        hint="It keeps due dates first, under slack and failures. Nothing changes until you adopt it."
      >
        <Form onSubmit={start}>
          {budgetChoice}
          <HoursInput label="Leave unchanged the next" value={freeze} onChange={setFreeze} />
          {originChoice}
          <button type="submit" class="primary" disabled={study.running}>
            Make a plan
          </button>
        </Form>
        <StudyStatus study={study} doing="Searching under slack" />
      </Card>
      {study.result && study.asked && <Proposal answer={study.result} from={study.asked.from} />}
    </>
  );
}

function Proposal({ answer, from }: { answer: ScheduleAnswer; from: Origin }): JSX.Element {
  const { shop } = useRoom();
  const { result, inForce, verdict, timeline } = answer;
  const { plan, risk, stopped } = result;
  const timelines = useMemo(() => [timeline], [timeline]);
  const sentences = [besidePlanInForce(risk, inForce, verdict), ...scheduleSentences(result)];
  if (stopped === 'aborted') sentences.push('The search was stopped, so this is its best so far.');
  return (
    <>
      <Conclusion sentences={sentences}>
        <div class="tools">
          <Adopt name="The new plan" plan={plan} from={from} primary={verdict === 'better'} />
          <Downloads plan={plan} />
        </div>
      </Conclusion>
      <SchedulePanels shop={shop} result={result} inForce={inForce} />
      <GanttExplorer title="The new plan on paper" shop={shop} timelines={timelines} rowHeight={24} />
    </>
  );
}
