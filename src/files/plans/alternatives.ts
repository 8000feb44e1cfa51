import { meansNothing } from '../tables/row.js';

const ANY = /^(any|all|\*)$/i;
const ITEM = /"((?:[^"]|"")*)"|[^\s,;、，；][^,;、，；\n]*/g;

/** `m8; m9`, or a word for all or none. A name that could be misread goes in quotes. */
export function alternativesText(machines: readonly string[] | undefined): string {
  if (!machines) return 'any';
  const isPlain = (name: string): boolean =>
    !ANY.test(name) && !meansNothing(name) && !/[",;、，；\n]/.test(name);
  return (
    machines.map((name) => (isPlain(name) ? name : `"${name.replaceAll('"', '""')}"`)).join('; ') || 'none'
  );
}

/** Undefined for any machine, which is what an empty cell means too. */
export function alternativesIn(text: string | undefined): string[] | undefined {
  if (text === undefined || ANY.test(text)) return undefined;
  if (meansNothing(text)) return [];
  return Array.from(text.matchAll(ITEM), ([plain, quoted]) => quoted?.replaceAll('""', '"') ?? plain.trim());
}
