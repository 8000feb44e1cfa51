import type { HonoRequest } from 'hono';
import { messageOf, Refusal } from '../refusal.js';

/** Parses a message's bytes, which may start with a byte-order mark. */
export function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
  } catch (error) {
    throw new Refusal(400, `expected JSON in UTF-8: ${messageOf(error)}`);
  }
}

/** A request's JSON. `whenEmpty` stands for a request with no body, where that is allowed. */
export async function jsonOf(request: HonoRequest, whenEmpty?: unknown): Promise<unknown> {
  const bytes = new Uint8Array(await request.arrayBuffer());
  return bytes.length === 0 && whenEmpty !== undefined ? whenEmpty : parseJson(bytes);
}
