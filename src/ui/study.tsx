import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { Meter } from '../report/panels/parts.js';
import type { StudyAnswers, StudyName, StudyProgress, StudyRequests } from '../twin/room/protocol.js';
import { Problem } from './controls.js';
import { call, follow, freshId, messageOf } from './http.js';

interface Standing<Result> {
  running: boolean;
  progress?: StudyProgress;
  result?: Result;
  error?: string;
}

export interface Study<Request, Result> extends Standing<Result> {
  /** What the result answers. */
  asked?: Request;
  start(request: Request): void;
  /** A search then answers with its best so far. */
  stop(): void;
}

/** One kind of study on the server. Starting it again drops the one under way. */
export function useStudy<Name extends StudyName>(name: Name): Study<StudyRequests[Name], StudyAnswers[Name]> {
  type Request = StudyRequests[Name];
  type Result = StudyAnswers[Name];
  const [standing, setStanding] = useState<Standing<Result>>({ running: false });
  const [id] = useState(freshId);
  const latest = useRef<{ body: Request; dropping: AbortController }>(undefined);
  useEffect(() => () => latest.current?.dropping.abort(), []);

  const start = async (body: Request): Promise<void> => {
    latest.current?.dropping.abort();
    latest.current = { body, dropping: new AbortController() };
    const { signal } = latest.current.dropping;
    setStanding({ running: true });
    try {
      const result = await follow<Result>(`api/room/studies/${name}?id=${id}`, { body, signal }, (progress) =>
        setStanding({ running: true, progress }),
      );
      setStanding({ running: false, result });
    } catch (error) {
      if (!signal.aborted) setStanding({ running: false, error: messageOf(error) });
    }
  };
  const stop = (): void => {
    call('api/room/stop', { body: { id } }).catch((error) =>
      setStanding((before) => ({ ...before, error: messageOf(error) })),
    );
  };
  return { ...standing, asked: latest.current?.body, start, stop };
}

/** What a study is doing, with a way to stop it, or why it failed. */
export function StudyStatus({
  study,
  doing,
}: {
  study: Study<unknown, unknown>;
  doing: string;
}): JSX.Element {
  const { running, progress, error, stop } = study;
  return (
    <>
      {running && (
        <div class="waiting">
          <div>
            <p>
              <span role="status">{doing}…</span> <span class="hint">{progress?.note}</span>
            </p>
            <Meter share={progress?.share ?? 0} />
          </div>
          <button type="button" onClick={stop}>
            Stop
          </button>
        </div>
      )}
      <Problem message={error} />
    </>
  );
}
