// biome-ignore-all lint/suspicious/noArrayIndexKey: Rows and columns are drawn from data that is replaced whole.
import { Button } from "@trussworks/react-uswds";
import { type ReactNode, useState } from "react";
import type { PlainTable } from "../../lib/reports/page/table.ts";
import { grouped } from "../../lib/values/words.ts";
import { Empty } from "./page.tsx";
import { dollarsOf } from "./words.ts";

export type Column<Row> = { readonly title: string } & (
  | { readonly cell: (row: Row) => ReactNode; readonly numeric?: boolean }
  | { readonly count: (row: Row) => number | undefined }
  | { readonly dollars: (row: Row) => string | null | undefined }
);

function cellOf<Row>(column: Column<Row>, row: Row): ReactNode {
  if ("cell" in column) return column.cell(row);
  if ("dollars" in column) return dollarsOf(column.dollars(row));
  const count = column.count(row);
  return count === undefined ? "" : grouped(count);
}

function classOf<Row>(column: Column<Row>): string | undefined {
  return !("cell" in column) || column.numeric ? "numeric" : undefined;
}

interface TableProps<Row> {
  /** A screen reader hears it. It is on the screen only if `showCaption`. */
  readonly caption: string;
  readonly showCaption?: boolean;
  readonly columns: readonly (Column<NoInfer<Row>> | false)[];
  readonly rows: readonly Row[];
  /** This is shown in place of a table with no rows. */
  readonly empty?: ReactNode;
  /** Rows that hold state, such as an open dialog, need a key that follows them when the list changes. */
  readonly keyOf?: (row: Row) => string;
}

const PAGE_ROWS = 50;
/** On a phone, a table of more columns than this shows each row as a list. */
const MOST_ON_PHONE = 3;

/** A long table is shown a page at a time, and a wide one scrolls within itself. */
export function Table<Row>({ caption, showCaption, rows, empty, keyOf, ...props }: TableProps<Row>): ReactNode {
  const [wanted, setPage] = useState(0);
  if (rows.length === 0) return empty && <Empty>{empty}</Empty>;
  const columns = props.columns.filter((each) => each !== false);
  const pages = Math.ceil(rows.length / PAGE_ROWS);
  const page = Math.min(wanted, pages - 1);
  return (
    <>
      {/* biome-ignore lint/a11y/useSemanticElements: It holds a table, and no fields. */}
      <div
        className={columns.length > MOST_ON_PHONE ? "scrolls stacks" : "scrolls"}
        role="group"
        aria-label={caption}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: A keyboard must be able to scroll it.
        tabIndex={0}
      >
        <table className="usa-table usa-table--borderless usa-table--compact">
          <caption className={showCaption ? undefined : "usa-sr-only"}>{caption}</caption>
          <thead>
            <tr>
              {columns.map((column, index) => (
                <th key={index} scope="col" className={classOf(column)}>
                  {column.title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(page * PAGE_ROWS, (page + 1) * PAGE_ROWS).map((row, place) => (
              <tr key={keyOf?.(row) ?? place}>
                {columns.map((column, index) => (
                  <td key={index} className={classOf(column)} data-label={column.title}>
                    {cellOf(column, row)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <Pager of={caption} page={page} pages={pages} hasNext={page + 1 < pages} onTurn={setPage} />
    </>
  );
}

const FIGURE = /^-?\$?[\d,]*(?:\.\d+)?$/;

/** Shows a table that the engine has already put into words. */
export function TextTable({ title, columns, rows }: PlainTable): ReactNode {
  const shown = columns.map((name, index) => ({
    title: name,
    cell: (row: PlainTable["rows"][number]) => String(row[index] ?? ""),
    numeric: index > 0 && rows.every((row) => FIGURE.test(String(row[index] ?? ""))),
  }));
  return <Table caption={title} showCaption columns={shown} rows={rows} />;
}

interface PagerProps {
  readonly of: string;
  /** It counts from 0. */
  readonly page: number;
  readonly pages?: number;
  readonly hasNext: boolean;
  readonly onTurn: (page: number) => void;
}

/** A button at either end keeps the focus, so it is marked as disabled rather than made so. */
export function Pager({ of, page, pages, hasNext, onTurn }: PagerProps): ReactNode {
  if (page === 0 && !hasNext) return null;
  return (
    <fieldset className="pager" aria-label={`Pages of ${of}`}>
      <Button type="button" outline aria-disabled={page === 0} onClick={() => page > 0 && onTurn(page - 1)}>
        Previous
      </Button>
      <span role="status">
        Page {grouped(page + 1)}
        {pages !== undefined && ` of ${grouped(pages)}`}
      </span>
      <Button type="button" outline aria-disabled={!hasNext} onClick={() => hasNext && onTurn(page + 1)}>
        Next
      </Button>
    </fieldset>
  );
}
