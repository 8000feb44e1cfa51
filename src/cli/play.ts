import type { Command } from 'commander';
import { type PlayOptions, play } from '../api/play.js';
import { hours, plural } from '../report/format.js';
import { dispatchFlags, type Flags, jsonFlag, number, seedFlag } from './flags.js';
import { readFlags } from './read-flags.js';
import { show, withProgress } from './terminal.js';

export function define(command: Command): void {
  command
    .description('play a simulated floor into a live twin, to try one with no factory')
    .argument('<scenario>', 'the scenario that the twin was started with')
    .option('--to <url>', "the twin's URL, or mqtt://HOST[:PORT][/TOPIC] (default: http://127.0.0.1:8080)")
    .option('--token <secret>', "the twin's token (default: $PILETWIN_TOKEN)")
    .option('--speed <hours>', 'simulated hours a second (default: 1)', number)
    .option('--nominal', 'ignore slack, rework and failures');
  readFlags(jsonFlag(seedFlag(dispatchFlags(command)))).action(
    async (scenario: string, flags: Flags<PlayOptions>) => {
      const result = await withProgress((report) =>
        play({
          ...flags,
          scenario,
          onProgress: (time, events) => report(`Hour ${hours(time)}, ${plural(events, 'event')}`),
        }),
      );
      show(result, flags, ({ events, makespan }) => [
        `Sent ${plural(events, 'event')}. The last run finished at hour ${hours(makespan)}.`,
      ]);
    },
  );
}
