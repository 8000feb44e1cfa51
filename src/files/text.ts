import { isUtf8 } from 'node:buffer';
import { InputError } from '../shop/errors.js';

/** The text of a file in any common encoding, with no byte-order mark and with `\n` between its lines. */
export function decodeText(file: string, bytes: Uint8Array, legacy?: string): string {
  const encoding = unicodeEncoding(bytes, legacy !== undefined) ?? legacy ?? legacyEncoding(file, bytes);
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

const COMMON_HANZI = /^([\xa1-\xf7][\xa1-\xfe])+$/;
const WESTERN_LETTERS = /^([\xdf-\xf6\xf8-\xff]{2}|[\xc4\xd6\xdc\xc7][\xdf\xc3\xd5\xc4])$/;

/** Western text has lone accents within words, and Chinese has unbroken pairs of high bytes. */
function legacyEncoding(file: string, bytes: Uint8Array): string {
  const raw = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
  const votes = { western: 0, chinese: 0, neither: 0, utf8: 0 };
  for (const { 0: run, index } of raw.matchAll(/[\x80-\xff]{1,200}/g)) {
    const inWord = /[a-z]/i.test(`${raw[index - 1] ?? ''}${raw[index + run.length] ?? ''}`);
    if (isUtf8(bytes.subarray(index, index + run.length))) votes.utf8++;
    if (run.length === 1 || (inWord && WESTERN_LETTERS.test(run))) votes.western++;
    else if (COMMON_HANZI.test(run)) votes.chinese++;
    else if (run.length > 3) votes.neither++;
    else if (inWord) votes.western++;
  }
  const { western, chinese, neither, utf8 } = votes;
  const isMixed = 2 * utf8 >= western + chinese + neither && utf8 > 0;
  if (!isMixed && chinese > western + neither && fitsGb18030(bytes)) return 'gb18030';
  if (!isMixed && western > 2 * (chinese + neither)) return 'windows-1252';
  const lines = raw.split('\n', 1_000_000);
  const line = lines.findIndex((text) => !isUtf8(Buffer.from(text, 'latin1'))) + 1;
  throw new InputError({
    place: `${file}:${line}`,
    message:
      'this line is not UTF-8, and the file does not show its encoding; ' +
      'name it with --encoding, such as windows-1252 or gb18030, or save the file as UTF-8',
  });
}

function fitsGb18030(bytes: Uint8Array): boolean {
  return !new TextDecoder('gb18030').decode(bytes).includes('\ufffd');
}
