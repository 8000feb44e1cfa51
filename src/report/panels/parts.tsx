import type { ComponentChildren, JSX } from 'preact';
import type { Clock } from '../../shop/time.js';
import { count, percent } from '../format.js';
import { duration, moment } from '../moments.js';

interface CardProps {
  title: string;
  /** One line on how to read it. */
  hint?: string;
  /** Controls beside the title. */
  tools?: ComponentChildren;
  children: ComponentChildren;
}

export function Card({ title, hint, tools, children }: CardProps): JSX.Element {
  return (
    <section class="card">
      <header>
        <div>
          <h2>{title}</h2>
          {hint && <p class="hint">{hint}</p>}
        </div>
        {tools && <div class="tools">{tools}</div>}
      </header>
      {children}
    </section>
  );
}

export interface Figure {
  name: string;
  value: string;
  note?: string;
  verdict?: 'good' | 'bad';
}

/** An instant as a figure: its date in large type where the scenario has dates, with the hours beneath. */
export const instantFigure = (clock: Clock, name: string, time: number): Figure => ({
  name,
  value: moment(clock, time),
  note: clock.dated ? `after ${duration(time)}` : undefined,
});

/** The few numbers that matter most, in large type. */
export function Figures({ figures }: { figures: readonly Figure[] }): JSX.Element {
  return (
    <dl class="figures">
      {figures.map(({ name, value, note, verdict }) => (
        <div key={name} class={verdict}>
          <dt>{name}</dt>
          <dd class="value">{value}</dd>
          {note && <dd class="hint">{note}</dd>}
        </div>
      ))}
    </dl>
  );
}

/** The first sentence is the answer, or the first few are, and the others support it. */
export function Conclusion({
  sentences,
  answers = 1,
  children,
}: {
  sentences: readonly string[];
  answers?: number;
  /** What can be done about it. */
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <div class="conclusion">
      {sentences.map((sentence, index) => (
        <p key={sentence} class={index < answers ? 'answer' : undefined}>
          {sentence}
        </p>
      ))}
      {children}
    </div>
  );
}

/** Names with their values. One with no value is left out. */
export function Terms({
  terms,
  look,
}: {
  terms: Record<string, string | false | undefined>;
  look?: string;
}): JSX.Element {
  return (
    <dl class={look}>
      {Object.entries(terms).map(
        ([name, value]) =>
          value && (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

interface TableProps {
  label: string;
  head: readonly string[];
  /** Each row's first cell names it. */
  rows: readonly (readonly ComponentChildren[])[];
  /** The row to set off from the others. */
  chosen?: number;
}

const MOST_ROWS = 500;

export function Table({ label, head, rows, chosen }: TableProps): JSX.Element {
  if (rows.length === 0) return <p class="hint">{label}: there is nothing to list.</p>;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must be reachable by keyboard
    <section class="scrolls" aria-label={label} tabIndex={0}>
      <table>
        <thead>
          <tr>
            {head.map((title) => (
              <th key={title} scope="col">
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, MOST_ROWS).map(([name, ...cells], row) => (
            <tr key={row} class={row === chosen ? 'chosen' : undefined}>
              <th scope="row">{name}</th>
              {cells.map((cell, column) => (
                <td key={column}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > MOST_ROWS && <p class="hint">And {count(rows.length - MOST_ROWS)} more.</p>}
    </section>
  );
}

interface ColumnsProps<Item> extends Pick<TableProps, 'label' | 'chosen'> {
  items: readonly Item[];
  /** By title. One that is false or undefined is left out, and a cell with nothing to show gets a dash. */
  columns: Record<string, ((item: Item) => ComponentChildren) | false | undefined>;
}

/** A table with a row for each item. */
export function TableOfColumns<Item>({ items, columns, ...table }: ColumnsProps<Item>): JSX.Element {
  const shown = Object.entries(columns).flatMap(([title, cell]) => (cell ? [{ title, cell }] : []));
  const rows = items.map((item) => shown.map(({ cell }) => cell(item) ?? '–'));
  return <Table {...table} head={shown.map(({ title }) => title)} rows={rows} />;
}

export function Meter({ share }: { share: number }): JSX.Element {
  return (
    <span class="meter">
      <span style={{ width: `${(100 * Math.min(1, Math.max(0, share))).toFixed(1)}%` }} />
    </span>
  );
}

/** A share as a bar with its figure. */
export function Share({ share, text = percent(share) }: { share: number; text?: string }): JSX.Element {
  return (
    <span class="share">
      <Meter share={share} />
      <span>{text}</span>
    </span>
  );
}
