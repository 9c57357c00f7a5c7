import type { FindingCells } from "../../contract/books.ts";
import type { RequestOf, ResponseOf } from "../../contract/routes.ts";
import { Refusal } from "../../core/refusal.ts";
import { splitCells } from "../../input/cells.ts";
import { laneName } from "../../ledger/lane.ts";
import { FINDINGS_FILE } from "../../pipeline/work/results.ts";
import { FINDINGS_HEADER } from "../../reports/findings-csv.ts";
import { objectLines } from "../../storage/object-lines.ts";
import { storeOf } from "../aws/buckets.ts";
import { describeBatch } from "./batches.ts";

const PAGE = 100;
/** A search reads this much in one call, and then gives a cursor even if it has found nothing. */
const MOST_BYTES = 32 * 1024 * 1024;
const COLUMNS = FINDINGS_HEADER.trim().split(",");

/** The cursor is a place in findings.csv, in bytes. */
export async function listFindings(request: RequestOf<"listFindings">): Promise<ResponseOf<"listFindings">> {
  const { limit = PAGE, rule, search = "" } = request;
  const { won } = await describeBatch(request);
  if (won === undefined) throw new Refusal("conflict", `Batch ${laneName(request)}/${request.number} has no results.`);
  const from = Number(request.cursor ?? 0);
  const sought = search.toLowerCase();
  const findings: FindingCells[] = [];
  let offset = from;
  for await (const line of objectLines(storeOf("results"), won.job.resultPrefix + FINDINGS_FILE, from)) {
    if (offset - from > MOST_BYTES) return { findings, cursor: `${offset}` };
    if (offset > 0 && line.includes(`${rule ?? ""}`) && line.toLowerCase().includes(sought)) {
      const { cells } = splitCells(line.replace(/\r$/, ""), ",");
      const row = Object.fromEntries(COLUMNS.map((column, index) => [column, cells[index] ?? ""]));
      const isWanted = rule === undefined || row.rule === `${rule}`;
      if (isWanted && findings.length === limit) return { findings, cursor: `${offset}` };
      if (isWanted) findings.push(row);
    }
    offset += Buffer.byteLength(line) + 1;
  }
  return { findings };
}
