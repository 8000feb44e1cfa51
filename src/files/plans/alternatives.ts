import { nameListText, namesListedIn } from '../tables/name-list.js';
import { meansNothing } from '../tables/row.js';

const ANY = /^(any|all|\*)$/i;

/** `m8; m9`, `none` or `any`. */
export const alternativesText = (machines: readonly string[] | undefined): string =>
  machines ? nameListText(machines, (name) => ANY.test(name) || meansNothing(name)) || 'none' : 'any';

/** Undefined for any machine, which is what an empty cell means too. */
export function alternativesIn(text: string | undefined): string[] | undefined {
  if (text === undefined || ANY.test(text)) return undefined;
  return meansNothing(text) ? [] : namesListedIn(text);
}
