import type { HonoRequest } from 'hono';
import { TWIN_LIMITS } from '../limits.js';
import { messageOf, Refusal } from '../refusal.js';

/** Parses a message's bytes, which may start with a byte-order mark. */
export function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
  } catch (error) {
    throw new Refusal(400, `expected JSON in UTF-8: ${messageOf(error)}`);
  }
}

/**
 * A request's body, refused as soon as it is known to pass `limit`. Hono's own `bodyLimit` fails on a body of
 * no stated length, unless the server replaces the program's global Request.
 */
export async function bytesOf(request: HonoRequest, limit: number): Promise<Uint8Array> {
  const check = (size: number): void => {
    if (size > limit) throw new Refusal(413, `the body is past the limit of ${limit} bytes`);
  };
  const stated = request.header('Content-Length');
  if (stated !== undefined) {
    check(Number(stated));
    return new Uint8Array(await request.arrayBuffer());
  }
  const chunks: Uint8Array[] = [];
  const reader = request.raw.body?.getReader();
  let size = 0;
  for (let part = await reader?.read(); part?.value; part = await reader?.read()) {
    size += part.value.length;
    check(size);
    chunks.push(part.value);
  }
  return Buffer.concat(chunks);
}

/** A request's JSON. `whenEmpty` stands for a request with no body, where that is allowed. */
export async function jsonOf(
  request: HonoRequest,
  whenEmpty?: unknown,
  limit = TWIN_LIMITS.messageBytes,
): Promise<unknown> {
  const bytes = await bytesOf(request, limit);
  return bytes.length === 0 && whenEmpty !== undefined ? whenEmpty : parseJson(bytes);
}
