/** Replaces control characters, so that a name from a file cannot steer the terminal. */
export const printable = (text: string): string => text.replace(/(?!\n)\p{Cc}/gu, '\ufffd');

/** Prints a result as one JSON value, or as paragraphs for a person. Empty paragraphs are left out. */
export function show<Result>(
  result: Result,
  { json }: { json?: boolean },
  describe: (result: Result) => string[],
): void {
  if (json) process.stdout.write(`${JSON.stringify(result)}\n`);
  else say(...describe(result));
}

export function say(...paragraphs: string[]): void {
  process.stdout.write(`${printable(paragraphs.filter(Boolean).join('\n\n'))}\n`);
}

const ROWS_SHOWN = 30;
const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60]/g;
const widthOf = (text: string): number => text.length + (text.match(WIDE)?.length ?? 0);

/** Aligns the first `textColumns` to the left and the rest to the right. A long table is cut short. */
export function table(
  header: readonly string[],
  rows: readonly (readonly string[])[],
  textColumns = 1,
): string {
  const lines = [header, ...rows.slice(0, ROWS_SHOWN)].map((row) =>
    row.map((cell) => cell.replaceAll('\n', ' ')),
  );
  const widths = header.map((_, column) => Math.max(...lines.map((row) => widthOf(row[column]))));
  const aligned = lines.map((row) =>
    row
      .map((cell, column) => {
        const gap = ' '.repeat(widths[column] - widthOf(cell));
        return column < textColumns ? cell + gap : gap + cell;
      })
      .join('  ')
      .trimEnd(),
  );
  if (rows.length > ROWS_SHOWN) aligned.push(`… and ${rows.length - ROWS_SHOWN} more; --json has them all`);
  return aligned.join('\n');
}

/** A table with a row for each item. A column that is `false` is left out. */
export function tableOfColumns<Item>(
  items: readonly Item[],
  columns: Record<string, false | ((item: Item) => string)>,
): string {
  const shown = Object.entries(columns).flatMap(([title, cell]) => (cell ? [{ title, cell }] : []));
  return table(
    shown.map(({ title }) => title),
    items.map((item) => shown.map(({ cell }) => cell(item))),
  );
}

/** Lends `work` one line of stderr for its progress, on a terminal only, and clears it after. */
export async function withProgress<Result>(
  work: (report: (text: string) => void) => Promise<Result>,
): Promise<Result> {
  const { stderr } = process;
  const write = (text: string): void => {
    if (stderr.isTTY) stderr.write(`\r${text.slice(0, (stderr.columns || 80) - 1)}\x1b[K`);
  };
  try {
    return await work(write);
  } finally {
    write('');
  }
}
