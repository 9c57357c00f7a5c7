import type { FindingCells } from "../../lib/contract/books.ts";
import { DEFAULT_SETTINGS } from "../../lib/core/settings.ts";
import { splitCells } from "../../lib/input/cells.ts";
import { openInput } from "../../lib/input/open.ts";
import { FINDINGS_HEADER } from "../../lib/reports/findings-csv.ts";
import { blobSource } from "./blobs.ts";

const COLUMNS = FINDINGS_HEADER.trim().split(",");

interface Search {
  /** A findings.csv, in which each row is one line. */
  readonly file: Blob;
  readonly rule?: number | undefined;
  readonly search?: string | undefined;
  readonly limit: number;
  readonly cursor?: string | undefined;
}

function rowOf(text: string): FindingCells {
  const { cells } = splitCells(text, ",");
  return Object.fromEntries(COLUMNS.map((column, index) => [column, cells[index] ?? ""]));
}

/** Gives a page of the findings that match. The cursor is the line of findings.csv at which the next page starts. */
export async function findFindings(request: Search): Promise<{ findings: FindingCells[]; cursor?: string }> {
  const { file, rule, search, limit, cursor = "2" } = request;
  const wanted = search?.toLowerCase().replaceAll('"', '""');
  const input = await openInput(blobSource(file), { ...DEFAULT_SETTINGS, maxLineBytes: Number.MAX_SAFE_INTEGER });
  const findings: FindingCells[] = [];
  for await (const { firstLine, lines } of input.lines()) {
    for (let index = Math.max(0, Number(cursor) - firstLine); index < lines.length; index++) {
      const text = lines[index] as string;
      if ((rule !== undefined && !text.includes(`,${rule},`)) || (wanted && !text.toLowerCase().includes(wanted)))
        continue;
      const row = rowOf(text);
      if (rule !== undefined && row.rule !== `${rule}`) continue;
      if (findings.length === limit) return { findings, cursor: `${firstLine + index}` };
      findings.push(row);
    }
  }
  return { findings };
}
