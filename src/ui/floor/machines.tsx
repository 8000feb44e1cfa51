import type { JSX } from 'preact';
import { duration, moment } from '../../report/moments.js';
import { Card, Meter } from '../../report/panels/parts.js';
import { type ShopView, stepLabel } from '../../report/shop-view.js';
import type { RunName } from '../../shop/names.js';
import type { MachineState, TwinState } from '../../twin/state.js';
import { Icon } from '../icons.js';
import { useRoom } from '../room.js';

interface MachinesProps {
  state: TwinState;
  now: number;
  /** Undefined while there is nothing to do to a machine. */
  onPick: ((machine: string) => void) | undefined;
}

const PICK_HINTS = {
  simulation: 'Click a machine to see what happens if it breaks down.',
  live: 'Tap a machine to report a start, a finish, a pause, scrap, a breakdown or a repair.',
};

export function Machines({ state, now, onPick }: MachinesProps): JSX.Element {
  const { shop, mode, mayReport } = useRoom();
  const whyNot =
    mode === 'live' && mayReport ? 'This is the past. Go back to now to report anything.' : undefined;
  const hint = onPick ? PICK_HINTS[mode] : whyNot;
  // The shop also names machines that have been sold, and those that were not yet bought at a time in the past.
  const stages = shop.stages
    .map((stage) => ({
      ...stage,
      machines: stage.machines.filter((id) => Object.hasOwn(state.machines, id)),
    }))
    .filter(({ machines }) => machines.length > 0);
  return (
    <Card title="Machines" hint={hint}>
      <div class="stages">
        {stages.map(({ name, steps, machines }) => (
          <div key={machines[0]} class="stage" style={{ '--machines': machines.length }}>
            <h3>
              {name} <span class="hint">{steps.join(' · ')}</span>
            </h3>
            <div class="tiles">
              {machines.map((id) => (
                <Tile key={id} id={id} shop={shop} machine={state.machines[id]} now={now} onPick={onPick} />
              ))}
            </div>
          </div>
        ))}
      </div>
    </Card>
  );
}

export const runOn = ({ job, step, run }: MachineState): RunName | undefined =>
  job !== null && step !== null && run !== null ? { job, step, run } : undefined;

interface TileProps extends Omit<MachinesProps, 'state'> {
  id: string;
  shop: ShopView;
  machine: MachineState;
}

function Tile({ id, shop, machine, now, onPick }: TileProps): JSX.Element {
  const { status, start, expectedEnd } = machine;
  const run = runOn(machine);
  const share = start === null || expectedEnd === null ? 0 : (now - start) / (expectedEnd - start || 1);
  return (
    <button type="button" class={`machine ${status}`} aria-disabled={!onPick} onClick={() => onPick?.(id)}>
      <strong>{id}</strong>{' '}
      <span class="status">
        <Icon name={status} /> {status}
      </span>{' '}
      <span class="run">{run?.job ?? '–'}</span> <span class="run">{run && stepLabel(shop, run)}</span>{' '}
      <Meter share={share} />
      <span class="hint">{outlookOf(shop, machine, now)}</span>
    </button>
  );
}

function outlookOf(
  { clock }: ShopView,
  { status, since, job, expectedEnd, downUntil }: MachineState,
  now: number,
): string {
  if (status === 'unknown') return 'no word from it';
  if (status === 'down' && downUntil !== null) return `until ${moment(clock, downUntil)}`;
  if (expectedEnd !== null)
    return expectedEnd >= now ? `${duration(expectedEnd - now)} left` : `${duration(now - expectedEnd)} over`;
  return `${job === null ? 'for' : 'paused'} ${duration(Math.max(0, now - since))}`;
}
