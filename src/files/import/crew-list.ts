import { nameMatcher } from '../tables/known-names.js';
import type { Row } from '../tables/row.js';
import type { Table } from '../tables/table.js';
import { amountsAt, spelledAs } from './cells.js';

/** The shop's crews, for the sheets that name them beside its own. */
export class CrewList {
  private readonly sizes: ReadonlyMap<string, number>;
  readonly spelled: ReturnType<typeof spelledAs>;
  private readonly named: (cell: string) => string;

  constructor(sizes: Readonly<Record<string, number>> = {}) {
    this.sizes = new Map(Object.entries(sizes));
    this.spelled = spelledAs(sizes);
    this.named = nameMatcher(this.sizes.keys());
  }

  /** A column `Crew` often holds labels, such as A and B, which limit nothing. */
  vet<Field extends string>(table: Table<Field>, field: Field): void {
    const words = (text: string): string => ` ${text.toLowerCase().replace(/[\s,;:=]+/g, ' ')} `;
    const namesOne = (text: string): boolean =>
      [...this.sizes.keys()].some((crew) => words(text).includes(words(crew)));
    const texts = table.textsOf(field);
    if (texts.length > 0 && !texts.some(namesOne))
      table.disown(field, 'it names no crew that a table of crews lists');
  }

  /** `operators: 2; 1 fitters`, or a name alone, which stands for `byDefault` members. */
  membersAt<Field extends string>(
    row: Row<Field>,
    at: Field,
    byDefault: (size: number) => number,
  ): Record<string, number> | undefined {
    const amounts = amountsAt(row, at, (text) => {
      const size = this.sizes.get(this.named(text));
      return size === undefined ? undefined : byDefault(size);
    });
    return this.spelled(amounts);
  }
}
