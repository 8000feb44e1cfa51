import type { Command } from 'commander';
import { type RunningTwin, type ServeOptions, serve } from '../api/serve.js';
import { dispatchFlags, type Flags, jsonFlag, number, repeated, seedFlag } from './flags.js';
import { readFlags } from './read-flags.js';
import { printable, show } from './terminal.js';

export function define(command: Command): void {
  command
    .description('serve the twin: play a simulation, or with --live mirror a real floor')
    .argument(
      '<scenario>',
      'a YAML, JSON or XLSX file, a benchmark instance, or a bundled scenario such as five-piles',
    );
  seedFlag(dispatchFlags(command))
    .option('--baseline <file>', 'a plan or a scenario for the page to compare with')
    .option('--threads <n>', 'worker threads for studies (default: all cores)', number)
    .option('--port <n>', 'the port to listen on; 0 is any free one (default: 8080)', number)
    .option(
      '--host <address>',
      'the address to listen on; any but loopback needs a token (default: 127.0.0.1)',
    )
    .option('--token <secret>', 'a token that allows everything (default: $PILETWIN_TOKEN)')
    .option('--tokens <file>', 'named tokens with roles, as piletwin token writes them')
    .option(
      '--allow-host <name>',
      "a further host name to answer to, such as a proxy's (repeatable)",
      repeated,
    )
    .option('--speed <hours>', 'simulated hours a second (default: 1)', number)
    .option('--paused', 'wait at hour 0 until told to play')
    .option('--loop', 'start the simulation again after its last finish')
    .option('--nominal', 'simulate with no slack, rework or failures')
    .option('--live', 'mirror the events that are sent, instead of simulating')
    .option('--data <folder>', 'where a live twin keeps its journal')
    .option(
      '--clock <mode>',
      'wall for a real floor, events for a replay, or auto to tell by the events (default: auto)',
    )
    .option('--silence <hours>', 'how long a feed may say nothing while a finish is overdue (default: 2)')
    .option(
      '--webhook <url>',
      'post each alert there as it is raised and cleared (default: $PILETWIN_WEBHOOK)',
    )
    .option('--mqtt <url>', 'take events from a broker: mqtt://HOST[:PORT][/TOPIC] (topic: piletwin/events)')
    .option(
      '--shdr <machine=host:port>',
      'follow an MTConnect adapter; add /ITEM if its execution item has another name (repeatable)',
      repeated,
    );
  readFlags(jsonFlag(command)).action(async (scenario: string, flags: Flags<ServeOptions>) => {
    const twin = await serve({ ...flags, scenario, log: (message) => console.error(printable(message)) });
    const stopped = untilStopped(twin);
    show({ url: twin.url }, flags, ({ url }) => [`The twin is at ${url}`]);
    await stopped;
  });
}

/** Closes the twin on SIGINT or SIGTERM. A second signal ends the process at once. */
export function untilStopped(twin: RunningTwin): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      process.off('SIGINT', stop).off('SIGTERM', stop);
      resolve(twin.close());
    };
    process.on('SIGINT', stop).on('SIGTERM', stop);
  });
}
