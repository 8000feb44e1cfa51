import { stream } from 'hono/streaming';
import * as z from 'zod';
import { conform } from '../../shop/schema-tools.js';
import { messageOf, Refusal } from '../refusal.js';
import { jsonOf } from '../server/body.js';
import type { App, ServerContext } from '../server/context.js';
import type { StudyMessage, StudyProgress } from './protocol.js';
import { RoomStudies, STUDY_NAMES } from './studies.js';

const PROGRESS_MS = 100;

/** Studies answer in JSON Lines, so that the page shows their progress over the one request. */
export function mountStudies(app: App, context: ServerContext): void {
  const studies = new RoomStudies(context);
  const running = new Map<string, AbortController>();

  app.post('/api/room/studies/:name', async (c) => {
    const name = conform(z.enum(STUDY_NAMES), c.req.param('name'));
    const request = await jsonOf(c.req);
    const id = c.req.query('id') ?? crypto.randomUUID();
    const stopping = new AbortController();
    running.set(id, stopping);
    c.header('Content-Type', 'application/jsonl');
    c.header('X-Accel-Buffering', 'no');
    return stream(c, async (lines) => {
      const send = (message: StudyMessage<unknown>): Promise<unknown> =>
        lines.writeln(JSON.stringify(message));
      let lastSent = -Infinity;
      const report = (progress: StudyProgress): void => {
        if (performance.now() - lastSent < PROGRESS_MS) return;
        lastSent = performance.now();
        send({ progress });
      };
      lines.onAbort(() => stopping.abort());
      report({ share: 0 });
      try {
        const result = await context.study<unknown>(stopping.signal, (effort) =>
          studies[name](request, {
            ...effort,
            report,
            onProgress: (done, total) => report({ share: done / total }),
          }),
        );
        await send({ result });
      } catch (error) {
        await send({ error: messageOf(error) });
      } finally {
        running.delete(id);
      }
    });
  });

  app.post('/api/room/stop', async (c) => {
    running.get(conform(z.object({ id: z.string() }), await jsonOf(c.req)).id)?.abort();
    return c.json({});
  });

  app.get('/api/room/searches/:search/:index', (c) => {
    const timeline = studies.planOf(c.req.param('search'), Number(c.req.param('index')));
    if (!timeline) throw new Refusal(404, 'the server no longer has this search; press Optimize again');
    return c.json(timeline);
  });
}
