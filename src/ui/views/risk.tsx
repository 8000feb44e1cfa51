import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { Histogram } from '../../report/charts/histogram.js';
import { duration } from '../../report/moments.js';
import { Card, Conclusion } from '../../report/panels/parts.js';
import { PlansAtRisk } from '../../report/panels/plans.js';
import { RiskPanels } from '../../report/panels/risk.js';
import { promiseSentences } from '../../report/risk-sentences.js';
import type { ValidateResult } from '../../study/validate/validate.js';
import type { Origin, RobustAnswer } from '../../twin/room/protocol.js';
import { Form, InstantInput } from '../controls.js';
import { useRoom } from '../room.js';
import { StudyStatus, useStudy } from '../study.js';
import { Adopt, Downloads, useOrigin } from './plan-actions.js';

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
      <Robustness key={`${planVersion} ${from}`} inForce={study.result} from={from} />
    </>
  );
}

function Robustness({ inForce, from }: { inForce: ValidateResult | undefined; from: Origin }): JSX.Element {
  const { pause } = useRoom();
  const study = useStudy('robust');
  const start = async (): Promise<void> => {
    await pause();
    study.start({ from });
  };
  return (
    <Card
      title="Nominal against robust"
      hint="The best plan on paper can be a poor one on the floor. A robust plan is made with slack in mind."
      tools={
        <button type="button" disabled={study.running} onClick={start}>
          Find a robust plan
        </button>
      }
    >
      <StudyStatus study={study} doing="Searching under slack" />
      {study.result && inForce && <RobustPlan answer={study.result} inForce={inForce} from={from} />}
    </Card>
  );
}

function RobustPlan({
  answer,
  inForce,
  from,
}: {
  answer: RobustAnswer;
  inForce: ValidateResult;
  from: Origin;
}): JSX.Element {
  const { clock } = inForce;
  const { plans, histogram } = answer;
  const promise = plans[plans.length - 1].makespan.p90;
  const gain = inForce.makespan.p90 - promise;
  return (
    <>
      <div class="spread">
        <p class="answer">
          {gain >= 0.05
            ? `The robust plan can be promised ${duration(gain)} sooner than the plan in force.`
            : 'The plan in force already holds up as well as the robust one.'}
        </p>
        <div class="tools">
          <Downloads plan={answer} />
          <Adopt name="The robust plan" plan={answer} from={from} />
        </div>
      </div>
      <Histogram
        clock={clock}
        samples={[
          { name: 'plan in force', bins: inForce.histogram },
          { name: 'robust plan', bins: histogram },
        ]}
        markers={[
          { name: 'in force, 90% by', value: inForce.makespan.p90, look: 'plan' },
          { name: 'robust, 90% by', value: promise, look: 'promise' },
        ]}
      />
      <PlansAtRisk clock={clock} plans={[{ name: 'Plan in force', ...inForce }, ...plans]} />
    </>
  );
}
