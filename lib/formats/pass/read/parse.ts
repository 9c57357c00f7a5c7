import type { Entry } from "../../format.ts";
import type { RecordType } from "../layouts/record-type.ts";
import { PassRecord } from "./record.ts";
import { sentCells } from "./sent-cells.ts";

/** Splits a line of a known record type into its fields. It judges nothing. */
export function parseLine(entry: Entry, types: ReadonlyMap<string, RecordType>): PassRecord {
  const cells = entry.text.split("|").map((cell) => cell.trim());
  const type = types.get(cells[2] as string) as RecordType;
  return new PassRecord(type, entry, sentCells(type, cells), undefined);
}
