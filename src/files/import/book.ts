import type { Sheet } from '../formats/sheet.js';
import type { Layout } from '../tables/header.js';
import { Origins } from '../tables/origins.js';
import type { Reading } from '../tables/reading.js';
import type { Row } from '../tables/row.js';
import { Table } from '../tables/table.js';
import { MachineList } from './machine-list.js';

/** The sheets of one scenario by their kind, and what their readers share. */
export class Book {
  readonly origins = new Origins();
  readonly machines = new MachineList();

  constructor(
    readonly sheets: ReadonlyMap<Layout, readonly Sheet[]>,
    readonly reading: Reading,
  ) {}

  tables<Field extends string>(layout: Layout<Field>): Table<Field>[] {
    return (this.sheets.get(layout) ?? []).map((sheet) => new Table(sheet, layout, this.reading));
  }

  /** One entry for each sound row of a kind; undefined if there is none. `vet` sees each table first, and may say false. */
  entries<Field extends string, Entry>(
    layout: Layout<Field>,
    read: (row: Row<Field>, table: Table<Field>) => Entry,
    vet?: (table: Table<Field>) => unknown,
  ): Entry[] | undefined {
    const entries: Entry[] = [];
    for (const table of this.tables(layout)) {
      if (vet?.(table) === false) continue;
      table.noteUnused();
      for (const row of table.rows()) {
        row.require(...layout.required);
        const entry = read(row, table);
        if (!row.isSound) continue;
        this.origins.row([layout.kind, entries.length], row);
        entries.push(entry);
      }
    }
    return entries.length > 0 ? entries : undefined;
  }

  machinesIn<Field extends string>(row: Row<Field | 'machines'>): string | string[] {
    const names = this.machines.namesIn(row.text('machines') ?? '');
    if (names.length === 1 && /^(all|\*)$/i.test(names[0]) && !this.machines.has(names[0]))
      return this.machines.names();
    return names.length === 1 ? names[0] : names;
  }
}
