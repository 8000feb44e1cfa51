import type { Cell } from './sheet.js';
import { walkXml } from './xlsx-parts.js';

export const DAY = 86_400_000;
/** Excel counts days from here, in milliseconds since 1970. */
export const EXCEL_EPOCH = Date.UTC(1899, 11, 30);

type Show = (value: number) => Cell;

/** By style: how a number is to be read. Only its format tells a date or a duration from a count. */
export function numberStyles(stylesXml: string | undefined, epoch: number): Show[] {
  const codes = new Map<string, string>();
  const styles: Show[] = [];
  let inCellStyles = false;
  walkXml(stylesXml, {
    open(tag, attribute) {
      const id = (): string => attribute('numFmtId') ?? '0';
      if (tag === 'numFmt') codes.set(id(), attribute('formatCode') ?? '');
      if (tag === 'cellXfs') inCellStyles = true;
      if (tag === 'xf' && inCellStyles)
        styles.push(showBy(codes.get(id()) ?? builtInCode(Number(id())), epoch));
    },
    close(tag) {
      if (tag === 'cellXfs') inCellStyles = false;
    },
  });
  return styles;
}

/** The built-in formats of dates and times, with the East Asian ones (ECMA-376, part 1, 18.8.30). */
const TEMPORAL_IDS = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
];

const builtInCode = (id: number): string =>
  TEMPORAL_IDS.some(([from, to]) => id >= from && id <= to) ? 'd' : '';

/** No plant's dates lie before 1927, and no step takes 27 years. */
const LEAST_DATE = EXCEL_EPOCH + 10_000 * DAY;
const LAST_DATE = Date.UTC(9999, 0);

function showBy(code: string, epoch: number): Show {
  if (/^00+$/.test(code)) {
    return (value) =>
      Number.isInteger(value) && value >= 0 ? String(value).padStart(code.length, '0') : value;
  }
  const letters = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, '');
  if (!/[ymdhs]/i.test(letters)) return (value) => value;
  return (days) => {
    const ms = Math.round(days * DAY);
    if (epoch + ms > LAST_DATE) return days;
    return epoch + ms < LEAST_DATE ? clockText(ms) : new Date(epoch + ms).toISOString().slice(0, -1);
  };
}

/** `29:30:00`, for a duration or a time of day. */
function clockText(ms: number): string {
  const size = Math.abs(ms);
  const rest = new Date(size % DAY).toISOString().slice(13, -1).replace('.000', '');
  return `${ms < 0 ? '-' : ''}${String(Math.floor(size / 3_600_000)).padStart(2, '0')}${rest}`;
}
