import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Follow, Operation } from '../../shop/format/plan.js';
import type { Origin } from '../../twin/room/protocol.js';
import { Choice, Select } from '../controls.js';
import { call, download } from '../http.js';
import { useRoom } from '../room.js';

const FORMATS = ['json', 'csv', 'xlsx'];

/** A plan, or a timeline that stands for one. */
interface PlanLike {
  follow?: Follow;
  operations: readonly Operation[];
}

const documentOf = ({ follow, operations }: PlanLike): PlanLike & { version: 1 } => ({
  version: 1,
  ...(follow === 'priority' && { follow }),
  operations,
});

export function Downloads({ plan }: { plan: PlanLike }): JSX.Element {
  const { act } = useRoom();
  return (
    <fieldset class="choice" aria-label="Download the plan">
      {FORMATS.map((format) => (
        <button
          key={format}
          type="button"
          aria-label={`Download as ${format.toUpperCase()}`}
          onClick={() =>
            act(() => download(`api/room/download/${format}`, documentOf(plan), `plan.${format}`))
          }
        >
          ↓ {format.toUpperCase()}
        </button>
      ))}
    </fieldset>
  );
}

export const putInForce = (plan: PlanLike): Promise<Response> =>
  call('api/plan', { method: 'PUT', body: documentOf(plan) });

interface AdoptProps {
  /** As in "Plan 3 is now in force". */
  name: string;
  plan: PlanLike;
  /** A plan made from hour 0 needs the simulation to go back there. */
  from: Origin;
  /** Whether it is the thing to press; it is by default. */
  primary?: boolean;
}

export function Adopt({ name, plan, from, primary = true }: AdoptProps): JSX.Element {
  const { act, control } = useRoom();
  const adopt = async (): Promise<void> => {
    // The first reset clears any breakdowns, and the second takes back what the old plan started at hour 0.
    if (from === 'start') await control('reset');
    await putInForce(plan);
    if (from === 'start') await control('reset');
    await control('play');
    location.hash = 'floor';
  };
  return (
    <button
      type="button"
      class={primary ? 'primary' : undefined}
      onClick={() => act(adopt, `${name} is now in force.`)}
    >
      {from === 'start' ? 'Adopt and run from hour 0' : 'Adopt this plan'}
    </button>
  );
}

/** Where a study sets out from. A live shop has only its present, and a finished simulation only its start. */
export function useOrigin(preferred: Origin): [Origin, JSX.Element | null] {
  const { mode, finished } = useRoom();
  const [origin, setOrigin] = useState(preferred);
  if (mode === 'live') return ['now', null];
  if (finished) return ['start', null];
  const options = { start: 'From hour 0', now: 'From now' };
  return [
    origin,
    <Choice key="origin" label="Start from" value={origin} options={options} onChange={setOrigin} />,
  ];
}

const BUDGETS = [
  ['', 'Sized to the shop'],
  ['2', '2 seconds'],
  ['10', '10 seconds'],
  ['60', '1 minute'],
  ['300', '5 minutes'],
] as const;

/** The seconds that a search may take; undefined where it is to size its own budget. */
export function useBudget(label: string): [number | undefined, JSX.Element] {
  const [seconds, setSeconds] = useState('');
  return [
    seconds ? Number(seconds) : undefined,
    <Select key="budget" label={label} value={seconds} options={BUDGETS} onChange={setSeconds} />,
  ];
}
