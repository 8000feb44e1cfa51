import { isUtf8 } from 'node:buffer';
import { InputError } from '../shop/input/errors.js';
import type { ReadOptions } from './options.js';

/** The text of a file in any common encoding, with no byte-order mark and with `\n` between its lines. */
export function decodeText(
  file: string,
  bytes: Uint8Array,
  { encoding: given, onNote }: ReadOptions,
): string {
  const known = unicodeEncoding(bytes, given !== undefined) ?? given;
  const encoding = known ?? legacyEncoding(file, bytes);
  if (!known) onNote?.(`${file}: read as ${encoding}; if its names look wrong, name another with --encoding`);
  const text = decode(file, bytes, encoding);
  if (text.includes('\0'))
    throw new InputError({ place: file, message: 'this is neither text nor an .xlsx workbook' });
  // DOS programs end a file with Ctrl-Z.
  const whole = text.endsWith('\x1a') ? text.slice(0, -1) : text;
  return whole.replace(/^\ufeff+/, '').replace(/\r\r?\n|\r/g, '\n');
}

function decode(file: string, bytes: Uint8Array, encoding: string): string {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    if (decoder.encoding === 'utf-8') return decoder.decode(bytes);
    // Unless it streams, Node.js 20 reads Windows-1252 as Latin-1, which has no € and no curly quotes.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch (error) {
    if (error instanceof RangeError) {
      throw new InputError(`unknown encoding "${encoding}"; expected one such as windows-1252 or gb18030`);
    }
    throw new InputError({ place: file, message: `this is not valid ${encoding} text; save it as UTF-8` });
  }
}

function unicodeEncoding(bytes: Uint8Array, legacyIsGiven: boolean): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8';
  // With no mark, UTF-16 shows in the zero byte beside each digit and comma.
  const zeros = [0, 0];
  const head = bytes.subarray(0, 1000);
  for (const [index, byte] of head.entries()) if (byte === 0) zeros[index % 2]++;
  if (!legacyIsGiven && Math.abs(zeros[0] - zeros[1]) > head.length / 10) {
    return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
  }
  return isUtf8(bytes) || head.includes(0) ? 'utf-8' : undefined;
}

/** Each run of bytes beyond ASCII, or one of GB18030's four-byte characters. */
const HIGH_BYTES = /([\x81-\xfe]\d[\x81-\xfe]\d)|[\x80-\xff]{1,200}/g;
const PAIRS = /^([\xa1-\xf7][\xa1-\xfe])+$/;
const COMMON_HANZI = /^(..)*[\xa1-\xd7]/s;
const CYRILLIC_WORD = /^[\xc0-\xdf][\xe0-\xff]{3,}$/;
const WESTERN_MARKS = /^[\x80\x85\x8a\x8c\x8e\x91-\x97\x99\x9a\x9c\x9e\xa0-\xff]{1,3}$/;
const WESTERN_PAIRS = /^([\xc4\xc5\xc9\xd6\xd8\xdc\xdf-\xff][\xdf-\xff]|[\xc4\xc7][\xc3\xc4\xd5])$/;

type Script = 'western' | 'chinese' | 'other';

/** Western text has lone accents within words, and Chinese has unbroken pairs of high bytes. */
function scriptOf(run: string, isInWord: boolean): Script {
  const isHanzi = PAIRS.test(run) && COMMON_HANZI.test(run) && !CYRILLIC_WORD.test(run);
  const isUnicode = isUtf8(Buffer.from(run, 'latin1'));
  if (isHanzi && !(isInWord && (isUnicode || WESTERN_PAIRS.test(run)))) return 'chinese';
  if (isUnicode) return 'other';
  return WESTERN_MARKS.test(run) ? 'western' : 'other';
}

function legacyEncoding(file: string, bytes: Uint8Array): string {
  const raw = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
  const votes: Record<Script, number> = { western: 0, chinese: 0, other: 0 };
  const sample = raw.slice(0, raw.search(HIGH_BYTES) + 1_000_000);
  for (const { 0: run, 1: fourBytes, index } of sample.matchAll(HIGH_BYTES)) {
    const isInWord = /[a-z]/i.test(`${raw[index - 1] ?? ''}${raw[index + run.length] ?? ''}`);
    votes[fourBytes ? 'chinese' : scriptOf(run, isInWord)]++;
  }
  const { western, chinese, other } = votes;
  if (chinese > western + other && fitsGb18030(bytes)) return 'gb18030';
  if (western > 2 * (chinese + other)) return 'windows-1252';
  const lines = raw.split('\n', 1_000_000);
  const line = lines.findIndex((text) => !isUtf8(Buffer.from(text, 'latin1'))) + 1;
  throw new InputError({
    place: `${file}:${line}`,
    message:
      'this line is not UTF-8, and the file does not show its encoding; ' +
      'name it with --encoding, such as windows-1252 or gb18030, or save the file as UTF-8',
  });
}

const fitsGb18030 = (bytes: Uint8Array): boolean =>
  !new TextDecoder('gb18030').decode(bytes).includes('\ufffd');
