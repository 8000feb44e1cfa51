import { buffer } from 'node:stream/consumers';
import { Parser } from 'saxen';
import { fromBufferPromise } from 'yauzl';
import { InputError } from '../../shop/input/errors.js';
import { FILE_LIMITS, megabytes } from '../limits.js';

/** A workbook's XML parts, by their paths in lower case. */
export type Parts = ReadonlyMap<string, string>;

export async function unpack(file: string, bytes: Uint8Array): Promise<Parts> {
  const zip = await fromBufferPromise(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  const entries = [];
  for await (const entry of zip.eachEntry()) if (/\.(xml|rels)$/i.test(entry.fileName)) entries.push(entry);
  // The declared sizes can be trusted, as yauzl stops an entry that outgrows its own.
  if (entries.reduce((size, entry) => size + entry.uncompressedSize, 0) > FILE_LIMITS.unpackedBytes) {
    const message = `past the limit of ${megabytes(FILE_LIMITS.unpackedBytes)} for an unpacked workbook; save the sheets as CSV`;
    throw new InputError({ place: file, message });
  }
  const parts = new Map<string, string>();
  for (const entry of entries) {
    const xml = await buffer(await zip.openReadStreamPromise(entry));
    parts.set(entry.fileName.toLowerCase(), new TextDecoder().decode(xml));
  }
  return parts;
}

/** Gives an attribute of the element at hand. */
export type Attribute = (name: string) => string | undefined;

interface Visitor {
  open?(tag: string, attribute: Attribute): void;
  /** `text` is all that came since the last tag opened. */
  close?(tag: string, text: string): void;
}

const withoutPrefix = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Walks XML without building it. Tags lose their prefixes, and an attribute such as `r:id` may have any. */
export function walkXml(xml: string | undefined, { open, close }: Visitor): void {
  if (xml === undefined) return;
  const parser = new Parser();
  let text = '';
  parser.on('openTag', (tag, attributes, decode) => {
    text = '';
    open?.(withoutPrefix(tag), (name) => {
      const all = attributes() || {};
      const isLike = (known: string): boolean =>
        known.includes(':') && withoutPrefix(known) === withoutPrefix(name);
      const value =
        all[name] ?? (name.includes(':') ? all[Object.keys(all).find(isLike) ?? name] : undefined);
      return value && decode(value);
    });
  });
  parser.on('text', (more, decode) => {
    // saxen's own decoding cuts a character beyond the first 65,536 in half.
    text += more.replace(/&#x([\da-f]+);|&#(\d+);|&\w+;/gi, (entity, hex, decimal) =>
      hex || decimal ? String.fromCodePoint(Number(decimal ?? `0x${hex}`)) : decode(entity),
    );
  });
  parser.on('cdata', (more) => {
    text += more;
  });
  parser.on('closeTag', (tag) => close?.(withoutPrefix(tag), text));
  parser.on('error', (error) => {
    throw error;
  });
  parser.parse(xml);
}
