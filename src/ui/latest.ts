import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { ask, Refusal } from './http.js';

const SHORTEST_REST_MS = 200;

/**
 * The server's answer to `path`, asked again whenever that or `version` changes; not at all without a path.
 * One request is out at a time, and a slow answer earns a longer rest, so a large shop cannot swamp either side.
 */
export function useLatest<Answer>(
  path: string | undefined,
  version: unknown,
): { answer?: Answer; problem?: string } {
  const [latest, setLatest] = useState<{ answer?: Answer; problem?: string }>({});
  const queue = useRef<{ next?: string; busy: boolean }>({ busy: false }).current;
  useLayoutEffect(() => {
    queue.next = path;
    if (!queue.busy) work();
    return () => {
      queue.next = undefined;
    };
  }, [path, version]);

  async function work(): Promise<void> {
    queue.busy = true;
    while (queue.next !== undefined) {
      const [wanted, began] = [queue.next, performance.now()];
      queue.next = undefined;
      try {
        setLatest({ answer: await ask<Answer>(wanted) });
      } catch (error) {
        // A lost connection has its own banner, and the last answer stays on show.
        if (error instanceof Refusal) setLatest({ problem: error.message });
      }
      const rest = Math.min(5000, Math.max(SHORTEST_REST_MS, 3 * (performance.now() - began)));
      await new Promise((resolve) => setTimeout(resolve, rest));
    }
    queue.busy = false;
  }
  return latest;
}
