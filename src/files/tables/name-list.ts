const ITEM = /"((?:[^"]|"")*)"|[^\s,;、，；][^,;、，；\n]*/g;

/** The names in a cell such as `m8; m9` or `cut, "mark, twice"`. */
export const namesListedIn = (text: string): string[] =>
  Array.from(text.matchAll(ITEM), ([plain, quoted]) => quoted?.replaceAll('""', '"') ?? plain.trim());

/** Quotes go round a name that holds a separator, or that `isWord` takes for a word such as `none`. */
export const nameListText = (names: readonly string[], isWord: (name: string) => boolean): string =>
  names
    .map((name) => (isWord(name) || /[",;、，；\n]/.test(name) ? `"${name.replaceAll('"', '""')}"` : name))
    .join('; ');
