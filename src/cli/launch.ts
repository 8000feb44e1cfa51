#!/usr/bin/env node
// Starts the command from the bytecode that the build saved, as compiling it takes longer than a small
// simulation. V8 refuses bytecode from any other version of itself, and then compiles the source.
import { createRequire } from 'node:module';

// Importing these as ES modules would also load every lazy part of them.
const load = createRequire(import.meta.url);
const { readFileSync }: typeof import('node:fs') = load('node:fs');
const { Script }: typeof import('node:vm') = load('node:vm');

const source = new URL('command.bundle', import.meta.url);
export const script = new Script(readFileSync(source, 'utf8'), {
  filename: source.href,
  cachedData: readFileSync(new URL('command.bytecode', import.meta.url)),
});
script.runInThisContext()(load, import.meta.url);
