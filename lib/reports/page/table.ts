import { formatDollars, isMoney, toCents } from "../../values/money.ts";
import { clip, counted, grouped } from "../../values/words.ts";
import { type Content, type Html, html } from "./html.ts";

export interface Column<R> {
  readonly title: string;
  readonly kind?: "number" | "chart" | undefined;
  cell(row: R): Content;
}

export interface TableSpec<R> {
  /** Names the table for a screen reader, and is printed above it unless `bare`. */
  readonly title: string;
  readonly bare?: boolean;
  readonly columns: readonly (Column<R> | false)[];
  readonly rows: readonly R[];
  readonly total?: R | undefined;
  attributes?(row: R): Html;
}

/** The first column names its row. A table too wide for the screen scrolls, also by keyboard. */
export function table<R>({ title, bare, columns, rows, total, attributes }: TableSpec<R>): Html {
  const shown = columns.filter((column) => column !== false);
  const kindOf = ({ kind }: Column<R>): Content => kind !== undefined && html` class="${kind}"`;
  const line = (row: R): Html => {
    const cells = shown.map((column, at) =>
      at === 0 ? html`<th scope="row">${column.cell(row)}</th> ` : html`<td${kindOf(column)}>${column.cell(row)}</td> `,
    );
    return html`<tr${attributes?.(row)}>${cells}</tr>\n`;
  };
  const titles = shown.map((column, at) => html`<th scope="col"${at > 0 && kindOf(column)}>${column.title}</th> `);
  return html`<div class="card scroll" role="group" aria-label="${title}" tabindex="0"><table>
${!bare && html`<caption>${title}</caption>`}<thead><tr>${titles}</tr></thead>
<tbody>${rows.map(line)}</tbody>${total !== undefined && html`<tfoot>${line(total)}</tfoot>`}
</table></div>`;
}

export interface PlainTable {
  readonly title: string;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly unknown[])[];
}

const FIGURE = /^(?:-?\$?[\d,]*\.?\d+%?)?$/;
const CELL_LENGTH = 200;

/** A table of texts that a format supplies. Columns of figures are set to the right. */
export function plainTable({ title, columns, rows }: PlainTable, maxRows: number, rest = ""): Html {
  const shown = rows.slice(0, maxRows).map((row) => row.map((cell) => clip(String(cell ?? ""), CELL_LENGTH)));
  const specs = columns.map(
    (name, at): Column<string[]> => ({
      title: name,
      kind: shown.every((row) => FIGURE.test(row[at] ?? "")) ? "number" : undefined,
      cell: (row) => row[at],
    }),
  );
  const part =
    rows.length > maxRows &&
    html`<p class="note">The first ${grouped(maxRows)} of ${counted(rows.length, "row")}. ${rest}</p>`;
  return html`${table({ title, columns: specs, rows: shown })}${part}`;
}

export interface Share {
  readonly tone: string;
  readonly size: number;
}

/** A share of a bar is at least this many percent wide, so that one record in a million can still be seen. */
const THINNEST = 1.5;

/** Draws a bar divided into shares. It draws nothing if they do not make a whole, as when one is negative. */
export function bar(shares: readonly Share[], label: string): Content {
  const parts = shares.filter(({ size }) => size > 0);
  if (parts.length === 0 || shares.some(({ size }) => size < 0)) return false;
  const sum = (sizes: readonly number[]): number => sizes.reduce((total, size) => total + size, 0);
  const whole = sum(parts.map(({ size }) => size));
  const widths = parts.map(({ size }) => Math.max((size / whole) * 100, THINNEST));
  const percent = (width: number): string => `${((width / sum(widths)) * 100).toFixed(2)}%`;
  const rects = parts.map(
    ({ tone }, at) =>
      html`<rect class="${tone}" x="${percent(sum(widths.slice(0, at)))}" width="${percent(widths[at] ?? 0)}" height="100%"/>`,
  );
  return html`<svg class="bar" role="img" aria-label="${label}">${rects}</svg>`;
}

/** Writes an amount as `$1,200.00`, and any other text as it is. */
export function dollars(amount: string): string {
  return /^-?\d+\.\d\d$/.test(amount) ? formatDollars(amount) : amount;
}

/** This number only sets the length of a bar. No figure is ever worked out from it. */
export function sizeOf(amount: string): number {
  return isMoney(amount) ? Number(toCents(amount)) : 0;
}

/** A figure that stands out unless it is zero. */
export function flagged(tone: string, text: string): Html {
  return /[1-9]/.test(text) ? html`<span class="flag ${tone}">${text}</span>` : html`<span class="soft">${text}</span>`;
}
