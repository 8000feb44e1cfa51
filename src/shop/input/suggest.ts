const NAMES_LISTED = 12;

/** `unknown machine "m13"; did you mean "m1"?`, or the list of known names where none is near. */
export function unknownName(kind: string, name: string, known: Iterable<string>): string {
  const names = [...known];
  const near = nearest(name, names);
  const shown = `unknown ${kind} ${JSON.stringify(name.slice(0, 200))}`;
  if (near !== undefined) return `${shown}; did you mean ${JSON.stringify(near)}?`;
  return names.length > 0 ? `${shown}; expected one of ${listOf(names)}` : `${shown}; none is defined`;
}

/** The first few of a list that may be long. */
export function listOf(names: readonly string[], separator = ', '): string {
  const more = names.length - NAMES_LISTED;
  return names.slice(0, NAMES_LISTED).join(separator) + (more > 0 ? ` and ${more} more` : '');
}

function nearest(name: string, names: readonly string[]): string | undefined {
  let best: string | undefined;
  let least = Math.min(4, Math.floor(name.length / 3) + 1) + 1;
  for (const candidate of names.slice(0, 2000)) {
    if (Math.abs(candidate.length - name.length) >= least) continue;
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best;
}

function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 1; row <= a.length; row++) {
    const current = [row];
    for (let column = 1; column <= b.length; column++) {
      const swap = above[column - 1] + (a[row - 1] === b[column - 1] ? 0 : 1);
      current.push(Math.min(swap, above[column] + 1, current[column - 1] + 1));
    }
    above = current;
  }
  return above[b.length];
}
