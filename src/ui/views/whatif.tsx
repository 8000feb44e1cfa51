import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { moment } from '../../report/moments.js';
import { Card } from '../../report/panels/parts.js';
import { CaseCaption, HeatMap, PileEffects, WhatIfAnswer } from '../../report/panels/whatif.js';
import { machinesOf } from '../../report/shop-view.js';
import { sweepSentences } from '../../report/sweep-sentences.js';
import { type Clock, localTime, toMs } from '../../shop/time.js';
import type { WhatIfResult } from '../../study/whatif/results.js';
import type { Origin } from '../../twin/room/protocol.js';
import { Empty, Form, HoursInput, InstantInput } from '../controls.js';
import { GanttExplorer } from '../gantt/explorer.js';
import { call } from '../http.js';
import { useRoom } from '../room.js';
import { StudyStatus, useStudy } from '../study.js';
import { Adopt, putInForce, useOrigin } from './plan-actions.js';

const USUAL_LENGTH = '8';

/** `pointedAt` is a new object each time a machine is clicked on the floor. */
export function WhatIfView({
  pointedAt,
}: {
  pointedAt: { machine: string; isDown: boolean } | undefined;
}): JSX.Element {
  const { shop, pause } = useRoom();
  const [study, sweep] = [useStudy('whatif'), useStudy('sweep')];
  const [from, originChoice] = useOrigin('now');
  const [machine, setMachine] = useState(machinesOf(shop)[0]);
  const [at, setAt] = useState('');
  const [length, setLength] = useState(USUAL_LENGTH);
  const compare = async (machine: string, at: string, hours = length): Promise<void> => {
    setMachine(machine);
    setAt(at);
    setLength(hours);
    await pause();
    study.start({ from, machine, at: at || undefined, for: hours === '' ? undefined : Number(hours) });
  };
  useEffect(() => {
    if (pointedAt) compare(pointedAt.machine, '', pointedAt.isDown ? '' : length || USUAL_LENGTH);
  }, [pointedAt]);
  const pickCell = (machine: string, time: number): void => {
    scrollTo({ top: 0 });
    compare(machine, typed(shop.clock, time), String(sweep.result?.for));
  };
  return (
    <>
      <Card
        title="What if a machine breaks down?"
        hint="Leave the time empty for a breakdown right away, and the length too for one that is under way."
      >
        <Form onSubmit={() => compare(machine, at)}>
          <fieldset class="machine-picker">
            <legend>Machine</legend>
            {machinesOf(shop).map((id) => (
              <button key={id} type="button" aria-pressed={id === machine} onClick={() => setMachine(id)}>
                {id}
              </button>
            ))}
          </fieldset>
          <InstantInput label="Down at" dated={shop.clock.dated} value={at} onChange={setAt} />
          <HoursInput label="For" value={length} onChange={setLength} />
          {originChoice}
          <button type="submit" class="primary">
            Compare recoveries
          </button>
        </Form>
        <StudyStatus study={study} doing="Trying each recovery" />
      </Card>
      {study.result && study.asked ? (
        <Recoveries result={study.result} from={study.asked.from} />
      ) : (
        !study.running && (
          <Empty>
            Pick a machine and press Compare recoveries to see waiting, rerouting and replanning side by side.
          </Empty>
        )
      )}
      <Card
        title="Where a breakdown hurts"
        hint={
          sweep.result
            ? 'Click a cell to compare the recoveries from that breakdown.'
            : 'Takes each machine down in turn, at times across the plan.'
        }
        tools={
          <button
            type="button"
            disabled={sweep.running}
            onClick={() => pause().then(() => sweep.start({ from, for: Number(length || USUAL_LENGTH) }))}
          >
            Sweep all machines
          </button>
        }
      >
        <StudyStatus study={sweep} doing="Taking each machine down" />
        {sweep.result && (
          <>
            <p>{sweepSentences(shop.clock, sweep.result).join(' ')}</p>
            <HeatMap shop={shop} sweep={sweep.result} onPick={pickCell} />
          </>
        )}
      </Card>
    </>
  );
}

/** An instant as its input holds it, rounded up so that "now" does not become the past. */
const typed = (clock: Clock, time: number): string =>
  clock.dated
    ? localTime(clock, toMs(Math.ceil(time * 60 - 1e-6) / 60)).toFormat("yyyy-LL-dd'T'HH:mm")
    : String(Math.ceil(time * 100 - 1e-6) / 100);

function Recoveries({ result, from }: { result: WhatIfResult; from: Origin }): JSX.Element {
  const { shop, mode, act, control } = useRoom();
  const [breakdown] = result.breakdowns;
  const timelines = useMemo(() => result.cases.flatMap(({ timeline }) => timeline ?? []), [result]);
  const inject = async (index: number): Promise<void> => {
    await control('pause');
    if (from === 'start') await control('reset');
    await call('api/room/breakdown', { body: breakdown });
    if (result.cases[index].recovery !== 'wait') await putInForce(timelines[index]);
    await control('play');
    location.hash = 'floor';
  };
  const injects = mode === 'simulation' && !breakdown.underWay;
  const down = `${breakdown.machine} goes down at ${moment(shop.clock, breakdown.at)}`;
  const captions = result.cases.map((shown, index) => {
    const { recovery } = shown;
    // A recovery that changes nothing has no plan to adopt.
    const waits = [shown.gain.min, shown.gain.max, shown.overdueSaved.mean, shown.moved].every(
      (change) => change === 0,
    );
    const advised = recovery === result.advised;
    return (
      <div key={recovery} class="stack recovery">
        <CaseCaption result={result} shown={shown} />
        <fieldset class="tools" aria-label={recovery}>
          {injects && (
            <button
              type="button"
              class={advised ? 'primary' : undefined}
              onClick={() =>
                act(
                  () => inject(index),
                  `${down}, and ${waits ? 'the plan stands' : `the ${recovery} plan is in force`}.`,
                )
              }
            >
              {waits ? 'Inject the breakdown' : 'Inject and adopt'}
            </button>
          )}
          {!waits && (
            <Adopt
              name={`The ${recovery} plan`}
              plan={timelines[index]}
              from={from}
              primary={advised && !injects}
            />
          )}
        </fieldset>
      </div>
    );
  });
  return (
    <>
      <WhatIfAnswer result={result} />
      <GanttExplorer
        title="Three ways to recover"
        hint="The figures include slack and failures; the charts show the work on paper."
        shop={shop}
        timelines={timelines}
        captions={captions}
        rowHeight={24}
      />
      <PileEffects result={result} />
    </>
  );
}
