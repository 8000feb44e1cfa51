import { parseDuration } from '../../shop/time.js';

export type DecimalMark = 'point' | 'comma';

const PLAIN = /^[-+]?\d+$/;
/** `1,234` and `1.234` may each be a thousand and more, or one and a bit. */
const TWO_WAYS = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
const FORMS: Record<DecimalMark, RegExp> = {
  point: /^[-+]?((\d+|[1-9]\d{0,2}([,' ’]\d{3})+)(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i,
  comma: /^[-+]?((\d+|[1-9]\d{0,2}([.' ’]\d{3})+)(,\d+)?|,\d+)(e[-+]?\d+)?$/i,
};

/** Full-width digits, no-break spaces and typeset minus signs, made plain. */
export const plainText = (text: string): string =>
  /^[ -~]*$/.test(text) ? text : text.normalize('NFKC').replace(/\u2212|^\u2013(?=\d)/g, '-');

/** The decimal mark that a number shows beyond doubt, if it does. */
export function markShownBy(text: string): DecimalMark | undefined {
  const [point, comma] = [FORMS.point.test(text), FORMS.comma.test(text)];
  return point === comma ? undefined : point ? 'point' : 'comma';
}

/** `settle` is asked only where the text could be read both ways. */
export function readNumber(text: string, settle: (text: string) => DecimalMark): number | undefined {
  if (PLAIN.test(text)) return Number(text);
  const mark = TWO_WAYS.test(text) ? settle(text) : FORMS.point.test(text) ? 'point' : markShownBy(text);
  if (mark === undefined) return undefined;
  const value = Number(
    mark === 'point' ? text.replace(/[,' ’]/g, '') : text.replace(/[.' ’]/g, '').replace(',', '.'),
  );
  return Number.isFinite(value) ? value : undefined;
}

const UNIT_NAMES = new Map([
  ['小时', 'h'],
  ['时', 'h'],
  ['分钟', 'min'],
  ['分', 'min'],
  ['秒', 's'],
  ['天', 'd'],
  ['std', 'h'],
]);

/** The milliseconds in a unit such as `min`. */
export function unitSize(name: string): number | undefined {
  const unit = name.toLowerCase().replace(/\.$/, '');
  return /^\p{L}+$/u.test(unit) ? parseDuration(`1 ${UNIT_NAMES.get(unit) ?? unit}`) : undefined;
}

const CLOCK = /^(-?)(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?$/;

/** Milliseconds in `5:24`, `5:24:00`, `90 min`, `1,5 h` or `PT1H30M`. */
export function readDuration(text: string, settle: (text: string) => DecimalMark): number | undefined {
  const clock = CLOCK.exec(text);
  if (clock) {
    const [, sign, hours, minutes, seconds = '0'] = clock;
    const ms = (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds.replace(',', '.'))) * 1000;
    return Math.round(sign ? -ms : ms);
  }
  if (text.length > 100) return undefined;
  const spelled = text
    .replace(/^P(\d+D)?T/, '$1')
    .replace(/\d[\d.,]*/g, (digits) => String(readNumber(digits, settle)))
    .replace(/\p{L}+\.?/gu, (unit) => UNIT_NAMES.get(unit.toLowerCase()) ?? unit.replace('.', ''));
  return parseDuration(spelled);
}
