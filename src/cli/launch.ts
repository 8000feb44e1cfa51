#!/usr/bin/env node
// Starts the command from saved bytecode, as compiling it takes longer than a small simulation. The build saves
// it for its own Node.js, and any other saves its own on its first run.
import { createRequire } from 'node:module';

/** A hash of the bundle, set by the build. */
declare const BUNDLE_HASH: string;

// Importing these as ES modules would also load every lazy part of them.
const load = createRequire(import.meta.url);
const fs: typeof import('node:fs') = load('node:fs');
const { cachedDataVersionTag }: typeof import('node:v8') = load('node:v8');
const { Script }: typeof import('node:vm') = load('node:vm');

/**
 * V8's own check is too lax to rely on: it takes the bytecode of another Node.js 20 and then crashes, and compares
 * sources only by length. So the file is named for all that bytecode depends on.
 */
function bytecodeFile(): URL {
  const { version, platform, arch, execPath } = process;
  const executableSize = fs.statSync(execPath).size;
  const flagsAndProcessor = cachedDataVersionTag();
  const key = [BUNDLE_HASH, version, platform, arch, executableSize, flagsAndProcessor].join('-');
  return new URL(`${key}.bytecode`, import.meta.url);
}

/** Through a draft, so that a command that starts meanwhile never reads half a file. */
function save(file: URL, bytecode: () => Buffer): void {
  const draft = new URL(`${file.href}.${process.pid}`);
  const descriptor = fs.openSync(draft, 'wx');
  try {
    fs.writeFileSync(descriptor, bytecode());
    fs.fsyncSync(descriptor);
    fs.closeSync(descriptor);
    fs.renameSync(draft, file);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

/** Bytecode only saves time, so the command runs all the same where it cannot be read or written. */
function ifPossible<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

// The build makes it pure ASCII.
const source = new URL('command.bundle', import.meta.url);
const file = ifPossible(bytecodeFile);
const cachedData = file && ifPossible(() => fs.readFileSync(file));
const script = new Script(fs.readFileSync(source, 'latin1'), { filename: source.href, cachedData });

// V8 compiles a function on its first call, so only a run that did real work has bytecode worth keeping.
const onlyAsks = process.argv.some((word) => /^(-h|--help|help|-V|--version)$/.test(word));
if (file && !onlyAsks && (!cachedData || script.cachedDataRejected)) {
  process.on('exit', (status) => {
    if (status === 0) ifPossible(() => save(file, () => script.createCachedData()));
  });
}
script.runInThisContext()(load, import.meta.url);
