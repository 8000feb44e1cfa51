import type { HonoRequest } from 'hono';
import type { Shop } from '../../shop/shop.js';
import { parseJson } from '../json.js';
import { TWIN_LIMITS } from '../limits.js';
import { Refusal } from '../refusal.js';

/** A plan for some other shop should get as far as being told so. */
const PLAN_VALUES = { perRun: 20, besides: 200_000 };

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

/** A plan for `shop`, in which each run may have all its fields, and every machine as an alternative. */
export async function planOf(request: HonoRequest, { runCount, machines }: Shop): Promise<unknown> {
  const mostValues = PLAN_VALUES.besides + runCount * (PLAN_VALUES.perRun + machines.length);
  return parseJson(await bytesOf(request, TWIN_LIMITS.planBytes), mostValues);
}
