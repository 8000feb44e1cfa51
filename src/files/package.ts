import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const fromHere = createRequire(import.meta.url);

/** A file that ships with piletwin, wherever it is installed. */
export const packagePath = (...parts: string[]): string =>
  join(dirname(fromHere.resolve('#package')), ...parts);

export const packageVersion = (): string => (fromHere('#package') as { version: string }).version;
