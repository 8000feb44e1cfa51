const spaced = (line) => line.replace(/\s+/g, ' ').trim();

const FIGURE =
  /[-+]?\d+(?:[.,:]\d+)*|\b(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun|Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)\b/g;

/**
 * The lines of `shown` that `printed` lacks, or has in another order. Spacing is free, and `…` stands for any text
 * within a line. Where the output `varies`, as after a timed search, numbers and dates may differ too.
 */
export function linesNotPrinted(shown, printed, { varies = false } = {}) {
  const plain = (line) => (varies ? spaced(line).replace(FIGURE, '0') : spaced(line));
  const lines = printed.split('\n').map(plain);
  let next = 0;
  return shown.split('\n').filter((line) => {
    const parts = plain(line).split(/ ?… ?/);
    if (parts.every((part) => part === '')) return false;
    const pattern = new RegExp(`^${parts.map((part) => part.replace(/[^\w\s]/g, '\\$&')).join('.*')}$`);
    const found = lines.findIndex((candidate, index) => index >= next && pattern.test(candidate));
    next = Math.max(next, found + 1);
    return found < 0;
  });
}
