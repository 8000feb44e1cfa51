import { stream } from 'hono/streaming';
import * as z from 'zod';
import { count } from '../../report/format.js';
import { duration } from '../../report/moments.js';
import { conform } from '../../shop/input/schema-tools.js';
import { messageOf, Refusal } from '../refusal.js';
import { jsonOf } from '../server/body.js';
import type { App, ServerContext } from '../server/context.js';
import type { Caller } from '../studies/study-service.js';
import type { StudyMessage, StudyName, StudyProgress } from './protocol.js';
import { RoomStudies, STUDY_NAMES } from './studies.js';

const PROGRESS_MS = 100;

type Send = (message: StudyMessage<unknown>) => Promise<unknown>;

/** Studies answer in JSON Lines, so that the page shows their progress over the one request. */
export function mountStudies(app: App, context: ServerContext): void {
  const studies = new RoomStudies(context);
  /** By the `id` of the form that asked. */
  const running = new Map<string, { stopping: AbortController; ended: Promise<void> }>();

  async function answer(name: StudyName, request: unknown, signal: AbortSignal, send: Send): Promise<void> {
    let lastSent = -Infinity;
    const report = (progress: StudyProgress): void => {
      if (performance.now() - lastSent < PROGRESS_MS) return;
      lastSent = performance.now();
      send({ progress });
    };
    const caller: Caller = {
      signal,
      onProgress: (done, total) => report({ share: done / total }),
      onSearch: ({ share, evaluations, best: { makespan } = {} }) => {
        const shortest = makespan === undefined ? '' : `; the shortest so far takes ${duration(makespan)}`;
        report({ share, note: `${count(evaluations)} plans tried${shortest}` });
      },
    };
    try {
      await send({ result: await studies[name](request, caller) });
    } catch (error) {
      await send({ error: signal.aborted ? 'Stopped before there was a result.' : messageOf(error) });
    }
  }

  app.post('/api/room/studies/:name', async (c) => {
    const name = conform(z.enum(STUDY_NAMES), c.req.param('name'));
    const request = await jsonOf(c.req);
    const id = c.req.query('id') ?? crypto.randomUUID();
    c.header('Content-Type', 'application/jsonl');
    c.header('X-Accel-Buffering', 'no');
    return stream(c, async (lines) => {
      const send: Send = (message) => lines.writeln(JSON.stringify(message));
      const [earlier, stopping] = [running.get(id), new AbortController()];
      lines.onAbort(() => stopping.abort());
      // A form's new study waits for its old one to end, so that quick clicks never reach the limit on studies.
      earlier?.stopping.abort();
      const ended = Promise.all([earlier?.ended, send({ progress: { share: 0 } })]).then(() =>
        answer(name, request, stopping.signal, send),
      );
      running.set(id, { stopping, ended });
      await ended;
      if (running.get(id)?.ended === ended) running.delete(id);
    });
  });

  app.post('/api/room/stop', async (c) => {
    running.get(conform(z.object({ id: z.string() }), await jsonOf(c.req)).id)?.stopping.abort();
    return c.json({});
  });

  app.get('/api/room/searches/:search/:index', (c) => {
    const timeline = studies.planOf(c.req.param('search'), Number(c.req.param('index')));
    if (!timeline) throw new Refusal(404, 'the server no longer has this search; press Optimize again');
    return c.json(timeline);
  });
}
