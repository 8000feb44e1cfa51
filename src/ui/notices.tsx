import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { type Notice, useRoom } from './room.js';

const SHOWN_MS = 8000;

/** The latest notice. Good news goes away by itself; anything to read or act on stays until dismissed. */
export function Notices({ notice }: { notice: Notice | undefined }): JSX.Element {
  const { notify } = useRoom();
  useEffect(() => {
    if (!notice || notice.failed || notice.waiting || notice.details?.length) return;
    const timer = setTimeout(() => notify(undefined), SHOWN_MS);
    return () => clearTimeout(timer);
  }, [notice, notify]);
  return (
    <div class="notices" role="status">
      {notice && (
        <div class={notice.failed ? 'notice failed' : 'notice'}>
          <p>
            {[
              notice.failed ? `That did not work: ${notice.text}` : notice.text,
              ...(notice.details ?? []),
            ].join('\n')}
          </p>
          {notice.undo && (
            <button type="button" onClick={notice.undo}>
              Undo
            </button>
          )}
          <button type="button" aria-label="Dismiss" onClick={() => notify(undefined)}>
            ×
          </button>
        </div>
      )}
    </div>
  );
}
