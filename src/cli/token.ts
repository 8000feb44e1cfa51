import type { Command } from 'commander';
import { type TokenOptions, token } from '../api/token.js';
import { type Flags, jsonFlag } from './flags.js';
import { show } from './terminal.js';

export function define(command: Command): void {
  command
    .description('print a new token for the twin, once, and keep only its hash')
    .argument('<name>', 'whose it is, such as wall-display')
    .option('--role <role>', 'view reads, report also posts events, and plan does everything')
    .requiredOption('--tokens <file>', 'the file of tokens, for serve --tokens')
    .option('--revoke', 'drop the token of that name instead');
  jsonFlag(command).action(async (name: string, flags: Flags<TokenOptions>) => {
    show(await token({ ...flags, name }), flags, (result) => [
      result.token ?? `The token of ${name} is revoked.`,
    ]);
  });
}
