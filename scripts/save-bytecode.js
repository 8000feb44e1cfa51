// Runs the built command with this script's arguments, and saves all that V8 compiled for it.
import { writeFileSync } from 'node:fs';
import { script } from '../dist/js/cli.js';

process.on('exit', () => writeFileSync('dist/js/command.bytecode', script.createCachedData()));
