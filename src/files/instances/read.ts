import { extname } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Scenario } from '../../shop/format/scenario.js';
import { InputError } from '../../shop/input/errors.js';
import type { Document } from '../document.js';
import type { ReadOptions } from '../options.js';
import { assembly } from './assembly.js';
import { fjsplib } from './fjsplib.js';
import type { Form } from './form.js';
import { type Line, linesOf } from './numbers.js';
import { orLibrary } from './or-library.js';
import { isBlockTitle, taillard } from './taillard.js';

/** A new form goes last, so that no file changes its meaning. */
const FORMS: readonly Form[] = [fjsplib, orLibrary, taillard, assembly];

/** A benchmark instance, in the form that accounts for every number in it. */
export function readInstance(file: string, text: string, { onNote }: ReadOptions): Document<Scenario> {
  const lines = withoutDescription(file, linesOf(text));
  const readings = new Map<Form, Document<Scenario>>();
  const faults = new Map<Form, InputError>();
  for (const form of FORMS) {
    try {
      readings.set(form, form.read(file, lines));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.set(form, error);
    }
  }

  const named = FORMS.find(({ extension }) => extension === extname(file).toLowerCase());
  if (readings.size === 0)
    throw faults.get(named ?? FORMS.findLast((form) => form.resembles?.(lines)) ?? fjsplib);
  const chosen = named && readings.get(named);
  if (chosen) return chosen;
  const [[form, document], ...others] = readings;
  for (const [{ name, extension }, { value }] of others) {
    if (isDeepStrictEqual(value, document.value)) continue;
    onNote?.(`${file}: read as ${form.name}; if it is ${name}, end its name in ${extension}`);
  }
  return document;
}

const isNumber = ({ text }: Line[number]): boolean => /^[-+]?[\d.,]*\d[\d.,]*$/.test(text);
const isProse = (line: Line): boolean =>
  !isBlockTitle(line) && (!isNumber(line[0]) || 2 * line.filter(isNumber).length < line.length);

/** Drops the words above and below the numbers. Words between them are a fault, or part two instances. */
function withoutDescription(file: string, all: readonly Line[]): readonly Line[] {
  const prose = all.map(isProse);
  const lines = all.slice(prose.indexOf(false), prose.lastIndexOf(false) + 1);
  if (lines.length === 0)
    throw new InputError({ place: `${file}:1`, message: 'expected the numbers of jobs and machines' });
  const [, ...further] = all.filter(
    (line, index) => !prose[index] && prose[index - 1] !== false && line.length === lines[0].length,
  );
  if (further.length === 0) return lines;
  const message = `a second instance starts here, of ${further.length + 1} in all; save the one that you want as a file of its own`;
  throw new InputError({ place: `${file}:${further[0][0].line}`, message });
}
