import { realpathSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { checkWritable } from '../../files/save.js';
import { InputError } from '../../shop/input/errors.js';

const OUTPUTS = ['out', 'events', 'report'] as const;
const INPUTS = ['scenario', 'from', 'plan', 'against', 'baseline', 'ratings', 'files', 'history'] as const;

type FileOptions = Partial<
  Record<(typeof OUTPUTS)[number], string> & Record<(typeof INPUTS)[number], unknown>
>;

/** Refuses, before any work, an output that cannot be written or that would destroy an input or another output. */
export async function checkOutputs(options: FileOptions): Promise<void> {
  for (const [index, output] of OUTPUTS.entries()) {
    await checkWritable(options[output]);
    const file = identityOf(options[output]);
    if (file === undefined) continue;
    const clash = [...INPUTS, ...OUTPUTS.slice(0, index)].find(
      // A plan may be written over the one that it replaces.
      (other) =>
        [options[other]].flat().some((name) => identityOf(name) === file) &&
        !(output === 'out' && other === 'plan'),
    );
    if (clash)
      throw new InputError(
        `${output} and ${clash} are both ${options[output]}, which would be lost; name another file`,
      );
  }
}

/** Undefined for anything but a file's name. A device such as /dev/stdout loses nothing by being written twice. */
function identityOf(name: unknown): string | undefined {
  if (typeof name !== 'string') return undefined;
  try {
    return statSync(name).isFile() ? realpathSync(name) : undefined;
  } catch {
    return resolve(name);
  }
}
