import type { Command } from 'commander';
import { type BackupOptions, backup } from '../api/backup.js';
import { plural } from '../report/format.js';
import { type Flags, jsonFlag } from './flags.js';
import { show } from './terminal.js';

export function define(command: Command): void {
  command
    .description("make a checked copy of a live twin's data, even while it runs")
    .requiredOption('--data <folder>', "the twin's data")
    .requiredOption('--out <folder>', 'a new folder for the copy')
    .option('--salvage', 'copy what can still be read of a damaged journal');
  jsonFlag(command).action(async (flags: Flags<BackupOptions>) => {
    show(await backup(flags), flags, ({ file, events, lost }) => [
      `Copied ${plural(events, 'event')} to ${file}.`,
      lost.length > 0 ? ['These could not be read:', ...lost].join('\n  ') : '',
    ]);
  });
}
