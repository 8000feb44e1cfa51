import { parseDate } from '../../shop/time.js';
import { TWIN_LIMITS } from '../limits.js';

export type ShdrStatus = 'working' | 'idle' | 'unknown';

/** What one line of an MTConnect adapter says, as far as a twin cares. */
export interface ShdrLine {
  /** The adapter's heartbeat, in milliseconds. */
  readonly pong?: number;
  /** Milliseconds since 1970; undefined where the line leaves the time to its reader. */
  readonly time?: number;
  readonly status?: ShdrStatus;
  readonly fault?: string;
  /** The line itself, where it has a fault. */
  readonly text?: string;
}

/** MTConnect's values of EXECUTION in which a machine does not work. Only ACTIVE says that it does. */
const NOT_WORKING = [
  'READY',
  'INTERRUPTED',
  'WAIT',
  'FEED_HOLD',
  'STOPPED',
  'OPTIONAL_STOP',
  'PROGRAM_STOPPED',
  'PROGRAM_OPTIONAL_STOP',
  'PROGRAM_COMPLETED',
];
const STATUS_OF = new Map<string, ShdrStatus>([
  ['ACTIVE', 'working'],
  ['UNAVAILABLE', 'unknown'],
  ...NOT_WORKING.map((value): [string, ShdrStatus] => [value, 'idle']),
]);

const MULTILINE = /--multiline--\S*$/;

/** Reads an adapter's text, which comes in pieces that need not end with a line. */
export class ShdrReader {
  private rest = '';
  /** The line that ends the block being skipped: an asset, or a device model. */
  private blockEnd: string | undefined;

  constructor(private readonly item: string) {}

  read(text: string): ShdrLine[] {
    const lines = (this.rest + text).split('\n');
    this.rest = lines.pop() ?? '';
    if (this.rest.length > TWIN_LIMITS.shdrLineBytes)
      throw new Error(`a line is past the limit of ${TWIN_LIMITS.shdrLineBytes} characters`);
    return lines.flatMap((line) => {
      const said = this.readLine(line.trim());
      return said?.fault ? { ...said, text: line.trim() } : (said ?? []);
    });
  }

  private readLine(line: string): ShdrLine | undefined {
    if (this.blockEnd !== undefined) {
      if (line === this.blockEnd) this.blockEnd = undefined;
      return undefined;
    }
    this.blockEnd = MULTILINE.exec(line)?.[0];
    if (line === '' || this.blockEnd !== undefined) return undefined;
    if (!line.startsWith('*')) return this.readItems(line);
    const pong = /^\* ?PONG:?\s+(\d+)$/.exec(line);
    return pong ? { pong: Number(pong[1]) } : undefined;
  }

  /** Items take from one to five fields, which only the device's model tells, so ours is found by its name. */
  private readItems(line: string): ShdrLine | undefined {
    const fields = line.split(/(?<!\\)\|/).map((field) => field.trim().replace(/^"(.*)"$/, '$1'));
    if (fields.length < 2) return { fault: `expected TIME|ITEM|VALUE (found ${excerpt(line)})` };
    const [stamp] = fields[0].split('@');
    const isDated = /^\d{4}-/.test(stamp);
    let said: ShdrLine | undefined;
    for (const [index, key] of fields.entries()) {
      const value = (fields[index + 1] ?? '').toUpperCase();
      if (key === 'avail' && value === 'UNAVAILABLE') {
        said = { status: 'unknown' };
        break;
      }
      if (key !== this.item) continue;
      if (STATUS_OF.has(value)) said = { status: STATUS_OF.get(value) };
      // Elsewhere than in a key's place, the name is some other item's text.
      else if (index % 2 === 1) said ??= { status: 'unknown', fault: `unknown ${key} ${excerpt(value)}` };
    }
    if (!said || !isDated) return said;
    const time = parseDate(stamp, 'UTC');
    return time === undefined
      ? { ...said, fault: `cannot read the time ${excerpt(stamp)}` }
      : { ...said, time };
  }
}

const excerpt = (text: string): string => JSON.stringify(text.slice(0, 60));
