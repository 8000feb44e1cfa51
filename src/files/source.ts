import { createReadStream } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { extname } from 'node:path';
import { InputError } from '../shop/input/errors.js';
import { FILE_LIMITS, megabytes } from './limits.js';
import { checkReadOptions, type ReadOptions } from './options.js';
import { decodeText } from './text.js';

/** A file's content, with the name that errors give it. */
export interface Source {
  readonly file: string;
  readonly bytes: Uint8Array;
}

export type Content =
  | { readonly format: 'xlsx'; readonly file: string; readonly bytes: Uint8Array }
  | { readonly format: TextFormat; readonly file: string; readonly text: string };

type TextFormat = 'yaml' | 'json' | 'jsonl' | 'csv' | 'instance';

export async function readSource(file: string): Promise<Source> {
  try {
    const status = await stat(file);
    checkSize(file, status.size);
    return { file, bytes: status.isFile() ? await readFile(file) : await readPipe(file) };
  } catch (error) {
    throw explained(error, file, 'read');
  }
}

async function readPipe(file: string): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of createReadStream(file) as AsyncIterable<Buffer>) {
    size += chunk.length;
    checkSize(file, size);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function checkSize(file: string, size: number): void {
  if (size <= FILE_LIMITS.bytes) return;
  throw new InputError({
    place: file,
    message: `past the limit of ${megabytes(FILE_LIMITS.bytes)} for a file`,
  });
}

const PATH_FAULTS = new Map([
  ['EISDIR', 'it is a folder; name a file'],
  ['ENOTDIR', 'part of its path is a file, not a folder'],
  ['EEXIST', 'it is a file, not a folder'],
  ['EACCES', 'permission denied'],
  ['EPERM', 'permission denied, or it is open in another program'],
  ['EBUSY', 'it is open in another program; close it there'],
  ['EROFS', 'the disk is read-only'],
  ['ENAMETOOLONG', 'the name is too long'],
  ['ELOOP', 'its links go round in a circle'],
  ['ERR_INVALID_ARG_VALUE', 'that is not a file name'],
]);

/** Turns the system's complaint about a path into bad input. A full disk or the like stays a failure. */
export function explained(error: unknown, file: string, verb: 'read' | 'write'): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  if (code === undefined) return error;
  const missing = verb === 'read' ? 'there is no such file' : 'its folder does not exist';
  const fault = code === 'ENOENT' ? missing : PATH_FAULTS.get(code);
  const failure = `cannot ${verb} ${file}: ${fault ?? message}`;
  return fault ? new InputError(failure) : new Error(failure, { cause: error });
}

const BY_EXTENSION = new Map<string, TextFormat>([
  ['.yaml', 'yaml'],
  ['.yml', 'yaml'],
  ['.json', 'json'],
  ['.jsonl', 'jsonl'],
  ['.ndjson', 'jsonl'],
  ['.csv', 'csv'],
  ['.tsv', 'csv'],
  ['.fjs', 'instance'],
  ['.jsp', 'instance'],
  ['.tai', 'instance'],
  ['.dag', 'instance'],
]);

/** Tells a file's format by its first bytes, then its extension, then its first line, and decodes its text. */
export function contentOf({ file, bytes }: Source, options: ReadOptions): Content {
  checkReadOptions(options);
  checkSize(file, bytes.length);
  const magic = Buffer.from(bytes.subarray(0, 4)).toString('hex');
  if (magic === '504b0304') return { format: 'xlsx', file, bytes };
  if (magic === 'd0cf11e0') {
    const message = 'this is an old .xls workbook, or one with a password; save it as a plain .xlsx';
    throw new InputError({ place: file, message });
  }
  const text = decodeText(file, bytes, options);
  return { format: BY_EXTENSION.get(extname(file).toLowerCase()) ?? formatOfText(text), file, text };
}

/** Below any description: two sizes and a job's numbers, the sizes and Taillard's first title, or three sizes and an arc. */
const DESCRIBED_INSTANCE = /^\d+ \d+(\n\d+( [\d.]+){3,}|( \d+)*\ntimes:?| \d+\n\d+ \d+)$/im;

function formatOfText(text: string): TextFormat {
  const head = text.slice(0, 10_000);
  const line = head.split('\n').find((candidate) => /^\s*[^\s#]/.test(candidate)) ?? '';
  if (/^\s*\d[\d.\s]*$/.test(line)) return 'instance';
  if (/^\s*(\{\s*("|$)|\[)/.test(line)) return 'json';
  if (/^version\s*:/m.test(head)) return 'yaml';
  if (
    DESCRIBED_INSTANCE.test(
      head.replace(/#.*/g, '').replace(/\s+/g, (gap) => (gap.includes('\n') ? '\n' : ' ')),
    )
  )
    return 'instance';
  return /^\s*([{%-]|[\w$"']+:(\s|$)|$)/.test(line) ? 'yaml' : 'csv';
}

export const readContent = async (file: string, options: ReadOptions): Promise<Content> =>
  contentOf(await readSource(file), options);

export const isTable = ({ format }: Content): boolean => format === 'xlsx' || format === 'csv';

/** Whether a path is a twin's data folder or its journal, which is too large to read just to find out. */
export async function isDatabase(path: string): Promise<boolean> {
  try {
    const status = await stat(path);
    if (!status.isFile()) return status.isDirectory();
    const chunks: Buffer[] = await createReadStream(path, { end: 14 }).toArray();
    return chunks.join('') === 'SQLite format 3';
  } catch (error) {
    throw explained(error, path, 'read');
  }
}
