import { runLabel, type ShopView } from '../../report/shop-view.js';
import type { RunName } from '../../shop/names.js';
import type { TwinState } from '../../twin/state.js';
import { call, freshId } from '../http.js';
import { useRoom } from '../room.js';

export const SOURCE = 'control-room';
const SECOND = 1 / 3600;

export type Report = { reason?: string } & (
  | ({ type: 'started' | 'finished' | 'paused'; machine: string } & RunName)
  | ({ type: 'scrapped' } & RunName)
  | { type: 'down'; machine: string; for?: number }
  | { type: 'up'; machine: string }
);

export function reportWords(shop: ShopView, report: Report): string {
  if (report.type === 'down') return `${report.machine} broke down`;
  if (report.type === 'up') return `${report.machine} was repaired`;
  if (report.type === 'scrapped') return `${runLabel(shop, report)} was scrapped`;
  return `${report.machine} ${report.type} ${runLabel(shop, report)}`;
}

export interface Reporter {
  /** `when` is as typed, and empty for now. */
  send(report: Report, when: string): void;
  /** Retracts an event of the given source, or of none. */
  undo(event: string, source: string | undefined): void;
}

export function useReporter(state: TwinState, wallTime: () => number): Reporter {
  const { shop, act, notify } = useRoom();
  // A scenario with no start, or one still ahead, is not tied to the wall clock: there, now is just after the latest event.
  const wall = (): number => (state.realTime || shop.clock.dated ? wallTime() : 0);
  const now = (): number => Math.max(state.time + SECOND, wall());
  // Events of one instant apply in the order of their ids.
  const nextId = (): string => `${Date.now()}-${freshId()}`;
  const post = (event: object): Promise<Response> =>
    call('api/events', { body: { source: SOURCE, ...event } });
  const undo: Reporter['undo'] = (event, source) => {
    // The event's own time may be the mistake, and may have moved the twin's present with it.
    const time = wall() > 0 ? wall() : state.time;
    act(() => post({ id: nextId(), source, time, type: 'retracted', event }), 'The report was taken back.');
  };
  const send: Reporter['send'] = (report, when) =>
    act(async () => {
      const [id, time] = [nextId(), when === '' ? now() : shop.clock.dated ? when : Number(when)];
      await post({ id, time, ...report });
      notify({ text: `Reported: ${reportWords(shop, report)}.`, undo: () => undo(id, SOURCE) });
    });
  return { send, undo };
}
