import { FILE_LIMITS } from '../files/limits.js';
import { TWIN_LIMITS } from './limits.js';
import { messageOf, Refusal } from './refusal.js';

const [QUOTE, BACKSLASH, COMMA, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\,[]{}');
/** In memory, an object or a list weighs about as much as this many plain values. */
const CONTAINER_WEIGHT = 4;

/** Parses a message's bytes, which may start with a byte-order mark. */
export function parseJson(bytes: Uint8Array, mostValues: number = TWIN_LIMITS.messageValues): unknown {
  checkShape(bytes, mostValues);
  try {
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
  } catch (error) {
    throw new Refusal(400, `expected JSON in UTF-8: ${messageOf(error)}`);
  }
}

/** A few megabytes of brackets parse to gigabytes, so depth and count are held to their limits before any is built. */
function checkShape(bytes: Uint8Array, mostValues: number): void {
  let [depth, values] = [0, 0];
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) {
      for (at++; at < bytes.length && bytes[at] !== QUOTE; at++) if (bytes[at] === BACKSLASH) at++;
    } else if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
      values += CONTAINER_WEIGHT;
      if (++depth > FILE_LIMITS.nesting)
        throw new Refusal(400, `the JSON is past the limit of ${FILE_LIMITS.nesting} levels of nesting`);
    } else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) {
      depth--;
    } else if (byte === COMMA) {
      values++;
    }
    if (values > mostValues) throw new Refusal(413, 'the JSON holds more values than any such message needs');
  }
}
