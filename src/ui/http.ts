import type { StudyMessage, StudyProgress } from '../twin/room/protocol.js';

/** The server's refusal, in its own words. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

const UNREACHABLE = 'The server cannot be reached. Try again once the page is connected.';

export const messageOf = (error: unknown): string => (error instanceof Refusal ? error.message : UNREACHABLE);

interface Call {
  method?: 'POST' | 'PUT';
  /** A file goes as it is, and anything else as JSON. */
  body?: unknown;
  signal?: AbortSignal;
}

/** Paths are relative, so that the page also works under a proxy's prefix. */
export async function call(
  path: string,
  { body, signal, method = body ? 'POST' : undefined }: Call = {},
): Promise<Response> {
  const isFile = body instanceof Blob;
  const response = await fetch(path, {
    method,
    signal,
    body: isFile ? body : JSON.stringify(body),
    headers: body ? { 'Content-Type': isFile ? 'application/octet-stream' : 'application/json' } : {},
  });
  if (response.ok) return response;
  const { error } = await response.json().catch(() => ({}));
  throw new Refusal(
    error ?? `The server answered ${response.status} ${response.statusText}.`,
    response.status,
  );
}

export const ask = async <Answer>(path: string, options?: Call): Promise<Answer> =>
  (await call(path, options)).json();

/** Runs a study whose answer is JSON Lines: its progress, then its result. */
export async function follow<Result>(
  path: string,
  options: Call,
  onProgress: (progress: StudyProgress) => void,
): Promise<Result> {
  const reader = (await call(path, options)).body?.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = '';
  let outcome: StudyMessage<Result> | undefined;
  for (let chunk = await reader?.read(); chunk?.done === false; chunk = await reader?.read()) {
    const lines = chunk.value.split('\n');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? '';
    for (const line of lines) {
      outcome = JSON.parse(line) as StudyMessage<Result>;
      if ('progress' in outcome) onProgress(outcome.progress);
    }
  }
  if (outcome && 'result' in outcome) return outcome.result;
  throw new Refusal(
    outcome && 'error' in outcome ? outcome.error : 'The server stopped before the study was done.',
    500,
  );
}

export async function download(path: string, body: unknown, fileName: string): Promise<void> {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(await (await call(path, { body })).blob());
  link.download = fileName;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** `crypto.randomUUID` exists only under HTTPS or on localhost, and a plant's tablets have neither. */
export const freshId = (): string =>
  Array.from(crypto.getRandomValues(new Uint32Array(3)), (word) => word.toString(36)).join('');
