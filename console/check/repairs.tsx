import { Button } from "@trussworks/react-uswds";
import type { ReactNode } from "react";
import { counted } from "../../lib/values/words.ts";
import { Note } from "../parts/page.tsx";
import { type Column, Table } from "../parts/table.tsx";
import type { Mending } from "../worker/repair.ts";
import { makeRepairs } from "./workspace.ts";

const PLACE: readonly Column<Mending>[] = [
  { title: "Line", count: ({ line }) => line },
  { title: "Field", cell: ({ recordType, field, fieldName }) => `${recordType} ${fieldName || `field ${field}`}` },
  { title: "Value", cell: ({ from }) => <code>{from}</code> },
];
const WHY: Column<Mending> = { title: "Why", cell: ({ why }) => <span className="prose">{why}</span> };
const YEAR_LAST = /^\d\d?[-/.]\d\d?[-/.]\d\d/;

/** Lists what the certain repairs changed, and the values that they left because those can be read in two ways. */
export function Repairs({ mendings }: { readonly mendings: readonly Mending[] }): ReactNode {
  const made = mendings.filter(({ to }) => to !== undefined);
  const left = mendings.filter(({ to }) => to === undefined);
  return (
    <>
      {made.length === 0 ? (
        <Note>No repair was certain, so the file is as it was.</Note>
      ) : (
        <details className="card">
          <summary>
            <span>{counted(made.length, "repair was", "repairs were")} made</span>
          </summary>
          <Table
            caption="Repairs"
            rows={made}
            columns={[...PLACE, { title: "Repaired to", cell: ({ to }) => (to ? <code>{to}</code> : "Empty") }, WHY]}
          />
        </details>
      )}
      {left.length > 0 && (
        <details className="card" open>
          <summary>
            <span>{counted(left.length, "value has", "values have")} more than one reading</span>
          </summary>
          <Table caption="Values that were left" rows={left} columns={[...PLACE, WHY]} />
          {left.some(({ from }) => YEAR_LAST.test(from)) && (
            <div className="actions">
              <Button type="button" outline onClick={() => makeRepairs("month-first")}>
                My dates put the month first
              </Button>
              <Button type="button" outline onClick={() => makeRepairs("day-first")}>
                My dates put the day first
              </Button>
            </div>
          )}
        </details>
      )}
    </>
  );
}
