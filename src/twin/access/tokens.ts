import { createHash, createHmac, randomBytes } from 'node:crypto';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import * as z from 'zod';
import { readJson } from '../../files/formats/json.js';
import { saveFile } from '../../files/save.js';
import { explained } from '../../files/source.js';
import { decodeText } from '../../files/text.js';
import { InputError } from '../../shop/input/errors.js';
import { LIMITS } from '../../shop/input/limits.js';
import { closedObject, conform, formatVersion } from '../../shop/input/schema-tools.js';
import { unknownName } from '../../shop/input/suggest.js';
import { messageOf } from '../refusal.js';
import { type Identity, ROLES, type Role } from './roles.js';

const entrySchema = closedObject({
  name: z
    .string()
    .max(LIMITS.nameLength)
    .regex(/^\P{Cc}+$/u, 'expected a name of one line'),
  role: z.enum(ROLES),
  hash: z.string().regex(/^[0-9a-f]{64}$/, 'expected a hash as `piletwin token` writes it'),
});
const fileSchema = closedObject({ version: formatVersion('file of tokens'), tokens: z.array(entrySchema) });
type Entry = z.infer<typeof entrySchema>;

/** What a page's cookie holds. It follows from the token, so a page stays signed in across a restart. */
export const sessionOf = (token: string): string =>
  createHmac('sha256', token).update('session').digest('hex');

/** A token is known by this hash of its session, from which neither can be had back. So no look-up's time tells of them. */
export const hashOf = (session: string): string => createHash('sha256').update(session).digest('hex');

function readEntries(file: string): Entry[] {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    throw explained(error, file, 'read');
  }
  const text = decodeText(file, bytes, {});
  if (text.trim() === '') return [];
  const { value, place } = readJson(file, text);
  return place(() => conform(fileSchema, value).tokens);
}

async function writeEntries(file: string, tokens: readonly Entry[]): Promise<void> {
  try {
    if (!existsSync(file)) writeFileSync(file, '', { mode: 0o600 });
  } catch (error) {
    throw explained(error, file, 'write');
  }
  await saveFile(file, `${JSON.stringify({ version: 1, tokens }, null, 2)}\n`);
}

/** Adds a token to the file, which it starts if there is none, and gives the one copy of it. */
export async function issueToken(file: string, name: string, role: Role): Promise<string> {
  const entries = existsSync(file) ? readEntries(file) : [];
  if (entries.some((entry) => entry.name === name))
    throw new InputError({
      place: file,
      message: `${JSON.stringify(name)} has a token already; drop it first with --revoke`,
    });
  const token = randomBytes(32).toString('hex');
  await writeEntries(file, [
    ...entries,
    conform(entrySchema, { name, role, hash: hashOf(sessionOf(token)) }),
  ]);
  return token;
}

export async function revokeToken(file: string, name: string): Promise<void> {
  const entries = readEntries(file);
  const names = entries.map((entry) => entry.name);
  if (!names.includes(name))
    throw new InputError({ place: file, message: unknownName('token', name, names) });
  await writeEntries(
    file,
    entries.filter((entry) => entry.name !== name),
  );
}

/** The tokens in a file as it is now, so that issuing or revoking one needs no restart. */
export class TokenFile {
  private byHash = new Map<string, Identity>();
  private version: string;

  constructor(
    private readonly file: string,
    private readonly log: (message: string) => void,
  ) {
    this.version = this.versionNow();
    this.load();
  }

  find(hash: string): Identity | undefined {
    const version = this.versionNow();
    if (version !== this.version) {
      this.version = version;
      this.byHash.clear();
      try {
        this.load();
      } catch (error) {
        this.log(`no named token is taken until this is mended: ${messageOf(error)}`);
      }
    }
    return this.byHash.get(hash);
  }

  private load(): void {
    this.byHash = new Map(readEntries(this.file).map(({ hash, name, role }) => [hash, { name, role }]));
  }

  private versionNow(): string {
    try {
      const { ino, size, ctimeMs } = statSync(this.file);
      return `${ino} ${size} ${ctimeMs}`;
    } catch {
      return 'unreadable';
    }
  }
}
