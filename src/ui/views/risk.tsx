import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { Card, Conclusion } from '../../report/panels/parts.js';
import { RiskPanels } from '../../report/panels/risk.js';
import { promiseSentences } from '../../report/risk-sentences.js';
import { Form, InstantInput } from '../controls.js';
import { useRoom } from '../room.js';
import { StudyStatus, useStudy } from '../study.js';
import { useOrigin } from './plan-actions.js';

export function RiskView({ shown }: { shown: boolean }): JSX.Element {
  const { shop, planVersion } = useRoom();
  const study = useStudy('validate');
  const [from, originChoice] = useOrigin('start');
  const [deadline, setDeadline] = useState('');
  const start = (): void => study.start({ from, deadline: deadline || undefined });
  // The answer is cheap and soon stale, so it is worked out afresh on each visit.
  useEffect(() => {
    if (shown) start();
  }, [shown, planVersion, from]);
  return (
    <>
      <Card
        title="Will the plan hold?"
        hint="The plan in force, replayed many times with slack, rework and failures."
      >
        <Form onSubmit={start}>
          <InstantInput label="Deadline" dated={shop.clock.dated} value={deadline} onChange={setDeadline} />
          {originChoice}
          <button type="submit" class="primary">
            Work out the chances
          </button>
        </Form>
        <StudyStatus study={study} doing="Replaying the plan" />
      </Card>
      {study.result && (
        <>
          <Conclusion sentences={promiseSentences(study.result)} />
          <RiskPanels shop={shop} result={study.result} />
        </>
      )}
      <p class="hint">
        If the plan proves brittle, <a href="#plans">make one with slack and failures in mind</a>.
      </p>
    </>
  );
}
