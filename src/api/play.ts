import { loadShop, type ReadOptions, type ScenarioSource } from '../files/load.js';
import type { PlanInput } from '../shop/format/plan.js';
import { InputError } from '../shop/input/errors.js';
import type { DispatchChoiceOptions } from './inputs/dispatch-choice.js';
import { positiveNumber, seedOf } from './inputs/options.js';

export interface PlayOptions extends ReadOptions, DispatchChoiceOptions {
  scenario: ScenarioSource;
  /** A live twin's URL, or `mqtt://HOST[:PORT][/TOPIC]`. Default http://127.0.0.1:8080. */
  to?: string;
  /** Default: the environment's PILETWIN_TOKEN. */
  token?: string;
  /** Simulated hours a second. Default 1. */
  speed?: number;
  /** Ignores slack, rework and failures. */
  nominal?: boolean;
  signal?: AbortSignal;
  onProgress?: (hours: number, events: number) => void;
}

export interface PlayResult {
  /** How many were sent. */
  events: number;
  makespan: number;
}

/** Plays a simulated floor into a live twin. Given neither a plan nor a rule, over HTTP it follows the twin's plan. */
export async function play(options: PlayOptions): Promise<PlayResult> {
  const { to = 'http://127.0.0.1:8080', token = process.env.PILETWIN_TOKEN, signal, onProgress } = options;
  const speed = positiveNumber('speed', options.speed ?? 1);
  const seed = options.nominal ? undefined : seedOf(options);
  const shop = await loadShop(options.scenario, options);
  const [{ playFloor, senderTo }, { chooseDispatch }] = await Promise.all([
    import('../twin/simulation/play.js'),
    import('./inputs/dispatch-choice.js'),
  ]);
  const sender = await senderTo(to, token, signal);
  try {
    const isGiven = options.plan !== undefined || options.rule !== undefined;
    const twinsPlan = isGiven ? undefined : ((await sender.plan()) as PlanInput | undefined);
    const dispatch = await chooseDispatch({ shop }, { ...options, plan: options.plan ?? twinsPlan }).catch(
      (error) => {
        if (!twinsPlan || !(error instanceof InputError)) throw error;
        throw new InputError(`the twin's plan is not for this scenario: ${error.problems[0].message}`);
      },
    );
    return await playFloor({ shop, dispatch }, sender, { seed, speed, signal, onProgress });
  } finally {
    await sender.close();
  }
}
