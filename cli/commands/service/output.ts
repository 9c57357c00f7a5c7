import type { Batch, BatchAddress } from "../../../lib/contract/resources.ts";
import { laneName } from "../../../lib/ledger/lane.ts";
import { grouped } from "../../../lib/values/words.ts";
import { printable } from "../../text.ts";
import type { ServiceOptions } from "./service-command.ts";

/** Prints the value with --json, and otherwise the lines for a person. */
export function print({ json }: ServiceOptions, value: unknown, lines: () => readonly string[]): void {
  console.log(json ? JSON.stringify(value, null, 2) : lines().map(printable).join("\n"));
}

export type Cell = string | number | undefined;

/** Numbers and dollars go to the right of their columns. */
export function table(headings: readonly string[], rows: readonly (readonly Cell[])[]): string[] {
  const textOf = (cell: Cell): string => (typeof cell === "number" ? grouped(cell) : (cell ?? ""));
  const columns = headings.map((heading, index) => ({
    width: rows.reduce((width, row) => Math.max(width, textOf(row[index]).length), heading.length),
    right: rows.some((row) => typeof row[index] === "number" || /^-?\$\d/.test(textOf(row[index]))),
  }));
  return [headings, ...rows].map((row) =>
    columns
      .map(({ width, right }, index) => textOf(row[index])[right ? "padStart" : "padEnd"](width))
      .join("  ")
      .trimEnd(),
  );
}

export function batchName(address: BatchAddress): string {
  return `${laneName(address)}/${address.number}`;
}

export function progressOf(batch: Batch): string {
  const doing = batch.state === "waiting" ? "waiting for earlier batches" : (batch.stage ?? batch.state);
  return `Batch ${batchName(batch)}: ${doing}`;
}

export const LANE_NOTE = "Where a file's submitter or year could not be read, its lane has 00 or 0000 in that place.";
