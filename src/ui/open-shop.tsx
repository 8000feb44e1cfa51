import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { OpenAnswer, RoomAnswer } from '../twin/room/protocol.js';
import { Dialog } from './controls.js';
import { ask } from './http.js';
import { useRoom } from './room.js';

/** Opens a bundled scenario, or a file that is picked or dropped anywhere on the page. */
export function OpenShop({ scenarios }: { scenarios: RoomAnswer['scenarios'] }): JSX.Element | null {
  const { mode, act, notify, control } = useRoom();
  const [choosing, setChoosing] = useState(false);
  const picker = useRef<HTMLInputElement>(null);
  const open = (what: string, path: string, body?: File): Promise<void> =>
    act(async () => {
      setChoosing(false);
      notify({ text: `Opening ${what} and planning its work…`, waiting: true });
      const { name, notes } = await ask<OpenAnswer>(path, { method: 'POST', body });
      await control('play');
      notify({ text: `Opened ${name}.`, details: notes });
      location.hash = 'floor';
    });
  const upload = (files: FileList | null | undefined): void => {
    if (!files?.length) return;
    if (mode === 'live')
      notify({ text: 'a live twin keeps to its own shop; open the file in a simulation.', failed: true });
    else if (files.length > 1)
      notify({
        text: 'drop one file at a time; `piletwin import` makes one scenario from several.',
        failed: true,
      });
    else open(files[0].name, `api/room/upload?name=${encodeURIComponent(files[0].name)}`, files[0]);
  };
  const dragging = useDrop(upload);

  if (mode === 'live') return null;
  return (
    <>
      <button type="button" onClick={() => setChoosing(true)}>
        Open a shop…
      </button>
      {dragging && <p class="drop-zone">Drop a workbook or a scenario file to simulate it</p>}
      {choosing && (
        <Dialog title="Open a shop" onClose={() => setChoosing(false)}>
          <h3>Examples</h3>
          <div class="big-buttons">
            {scenarios.map(({ id, name }) => (
              <button
                key={id}
                type="button"
                onClick={() => open(name, `api/room/scenarios/${encodeURIComponent(id)}`)}
              >
                {name}
              </button>
            ))}
          </div>
          <h3>Your own</h3>
          <button type="button" class="primary" onClick={() => picker.current?.click()}>
            Choose a file…
          </button>
          <input ref={picker} type="file" hidden onChange={(event) => upload(event.currentTarget.files)} />
          <p class="hint">
            An Excel workbook, or a YAML, JSON or FJSPLIB file. You can also drop it anywhere on the page.
          </p>
        </Dialog>
      )}
    </>
  );
}

/** Tells whether files are being dragged over the page. */
function useDrop(onDrop: (files: FileList | undefined) => void): boolean {
  const [dragging, setDragging] = useState(false);
  const latest = useRef(onDrop);
  latest.current = onDrop;
  useEffect(() => {
    const listening = new AbortController();
    const on = (type: 'dragover' | 'dragleave' | 'drop', handle: (event: DragEvent) => void): void =>
      addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes('Files')) return;
          event.preventDefault();
          handle(event);
        },
        { signal: listening.signal },
      );
    on('dragover', () => setDragging(true));
    on('dragleave', ({ relatedTarget }) => setDragging(relatedTarget !== null));
    on('drop', ({ dataTransfer }) => {
      setDragging(false);
      latest.current(dataTransfer?.files);
    });
    return () => listening.abort();
  }, []);
  return dragging;
}
