import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { ShopView } from '../report/shop-view.js';
import type { TwinState } from '../twin/state.js';

/** What a finished action tells the user. */
export interface Notice {
  text: string;
  failed?: boolean;
  /** It stays until the next notice takes its place. */
  waiting?: boolean;
  details?: readonly string[];
  undo?: () => void;
}

/** What every view needs. It leaves out the state, so that it does not change with each tick of the clock. */
export interface Room {
  shop: ShopView;
  mode: TwinState['mode'];
  /** The page offers nothing that the server would refuse this token. */
  mayReport: boolean;
  mayPlan: boolean;
  finished: boolean;
  planVersion: string;
  notify(notice: Notice | undefined): void;
  /** Does something on the server, and says `done` or why it failed. */
  act(action: () => Promise<unknown>, done?: string): Promise<void>;
  /** Steers a simulation; a live shop cannot be steered, and ignores it. */
  control(action: 'play' | 'pause' | 'step' | 'reset' | 'speed', value?: number): Promise<void>;
  /** Holds a simulation still while the user decides, so that the answer does not go stale. */
  pause(): Promise<void>;
}

export const RoomContext = createContext<Room | undefined>(undefined);

export function useRoom(): Room {
  const room = useContext(RoomContext);
  if (!room) throw new Error('A view was drawn outside the control room');
  return room;
}
