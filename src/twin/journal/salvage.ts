import { Damage } from './damage.js';
import { Database } from './database.js';
import { attachJournal, migrate } from './format.js';
import { JournalReader, JSON_TABLES } from './reader.js';

const ROWS_AT_ONCE = 256;
/** Where a table's end cannot be read, so many unreadable rows on end are taken for it. */
const LONGEST_GAP = 4096;

/** Copies every row that can be read into a new journal, and says what could not be. Checkpoints are left to be rebuilt. */
export function salvage(file: string, copy: string): string[] {
  const database = new Database(copy, file);
  try {
    // With a writable schema, SQLite reads a file that is shorter than its header says.
    database.exec('PRAGMA synchronous = OFF; PRAGMA busy_timeout = 5000; PRAGMA writable_schema = ON');
    const format = attachJournal(database, file);
    migrate(database, format);
    const tables =
      "SELECT json_group_array(name) FROM main.sqlite_schema WHERE type = 'table' AND name <> 'checkpoints'";
    const losses = (database.json<string[]>(tables) ?? []).flatMap((table) => copyTable(database, table));
    const journal = new JournalReader(database, format);
    const plans = journal.adoptions().flatMap(({ id }) => (journal.planIfReadable(id) ? [] : id));
    for (const [table, rows] of Object.entries({
      events: journal.events.altered(),
      plans: plans.reverse(),
    })) {
      for (const row of rows) database.run(`DELETE FROM main.${table} WHERE rowid = ?`, row);
      losses.push(...rangesOf(table, rows));
    }
    return losses;
  } finally {
    database.close();
  }
}

function copyTable(database: Database, table: string): string[] {
  const holdsJson = table === 'events' || JSON_TABLES.includes(table);
  const copy = (first: number, last: number): boolean =>
    unlessDamaged(() => {
      // A range is read one row past its end, which may lie on a broken page.
      const rows = `FROM journal.${table} WHERE rowid ${first === last ? '= max(?, ?)' : 'BETWEEN ? AND ?'}`;
      if (holdsJson && database.number(`SELECT 1 ${rows} AND NOT json_valid(body)`, first, last))
        return false;
      database.run(`INSERT INTO main.${table} SELECT * ${rows}`, first, last);
      return true;
    }) ?? false;

  const [start, end] = ['ASC', 'DESC'].map((order) =>
    unlessDamaged(() => database.number(`SELECT rowid FROM journal.${table} ORDER BY rowid ${order}`) ?? 0),
  );
  const lost: number[] = [];
  let lastRead = (start ?? 1) - 1;
  for (let first = lastRead + 1; first <= (end ?? lastRead + LONGEST_GAP); first += ROWS_AT_ONCE) {
    const last = Math.min(first + ROWS_AT_ONCE - 1, end ?? Infinity);
    if (!copy(first, last)) for (let row = first; row <= last; row++) if (!copy(row, row)) lost.push(row);
    lastRead = database.number(`SELECT max(rowid) FROM main.${table}`) ?? lastRead;
  }
  if (end !== undefined) return rangesOf(table, lost);
  return [
    ...rangesOf(
      table,
      lost.filter((row) => row < lastRead),
    ),
    `${table} from number ${lastRead + 1} on`,
  ];
}

/** A row that breaks a constraint is as damaged as one on a broken page. */
function unlessDamaged<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Damage || /^SQLITE_CONSTRAINT/.test((error as { code: string }).code))
      return undefined;
    throw error;
  }
}

function rangesOf(table: string, rows: readonly number[]): string[] {
  const firsts = rows.filter((row, index) => row !== rows[index - 1] + 1);
  const lasts = rows.filter((row, index) => row !== rows[index + 1] - 1);
  return firsts.map(
    (first, index) => `${table} number ${first}${lasts[index] > first ? ` to ${lasts[index]}` : ''}`,
  );
}
