import { Command, CommanderError } from 'commander';
import { packageVersion } from '../files/package.js';
import { InputError } from '../shop/input/errors.js';
import { printable } from './terminal.js';

type Module = { define(command: Command): void };

const COMMANDS = new Map<string, () => Promise<Module>>([
  ['schedule', () => import('./schedule.js')],
  ['optimize', () => import('./optimize.js')],
  ['simulate', () => import('./simulate.js')],
  ['validate', () => import('./validate.js')],
  ['whatif', () => import('./whatif.js')],
  ['check', () => import('./check.js')],
  ['serve', () => import('./serve.js')],
  ['play', () => import('./play.js')],
  ['token', () => import('./token.js')],
  ['backup', () => import('./backup.js')],
  ['import', () => import('./import.js')],
  ['fit', () => import('./fit.js')],
  ['worker', () => import('./worker.js')],
  ['demo', () => import('./demo.js')],
]);

async function main(): Promise<void> {
  const program = new Command('piletwin')
    .description('Simulator, schedule optimizer and digital twin for a pile plant')
    .version(packageVersion())
    .exitOverride();
  // Only the command in use is loaded, which keeps start-up short.
  const asked = process.argv[2];
  for (const [name, load] of COMMANDS) {
    if (name === asked || !COMMANDS.has(asked)) (await load()).define(program.command(name));
  }
  await program.parseAsync();
}

function exitStatusOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  console.error(`error: ${printable(error instanceof Error ? error.message : String(error))}`);
  return error instanceof InputError ? 2 : 1;
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? 0 : exitStatusOf(error)),
);

main().catch((error: unknown) => {
  process.exitCode = exitStatusOf(error);
});
