// Installs and builds whatever is missing or stale, so that one npm command works on a fresh clone.
import { execSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const changedAt = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);
const newestIn = (folder) =>
  Math.max(...readdirSync(folder, { recursive: true }).map((name) => changedAt(join(folder, name))));
// Progress goes to stderr, which leaves stdout to the command that follows.
const run = (command) => execSync(command, { stdio: ['ignore', 2, 2] });

if (!existsSync('node_modules/esbuild')) run('npm ci --include=dev --ignore-scripts --no-audit --no-fund');
if (changedAt('dist/scenario.schema.json') < Math.max(newestIn('src'), newestIn('scripts'))) {
  run('node scripts/build.js');
}
