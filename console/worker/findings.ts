import { parse } from "csv-parse/sync";
import { DEFAULT_SETTINGS } from "../../lib/core/settings.ts";
import { openInput } from "../../lib/input/open.ts";
import type { ReportedFinding } from "../../lib/reports/summary.ts";
import type { Severity } from "../../lib/rules/rule.ts";
import { blobSource } from "./blobs.ts";

type Row = Omit<ReportedFinding, "fieldName">;

interface Search {
  /** A findings.csv, in which each row is one line. */
  readonly file: Blob;
  readonly rule?: number | undefined;
  readonly search?: string | undefined;
  readonly limit: number;
  readonly cursor?: string | undefined;
}

function rowOf(text: string): Row {
  const cells = parse(text)[0] as string[];
  const [line, recordType = "", policy = "", rule, severity, field, message = "", received, expected, difference] =
    cells;
  const numbers = { line: Number(line), rule: Number(rule), field: Number(field) };
  return { ...numbers, recordType, policy, severity: severity as Severity, message, received, expected, difference };
}

/** Gives a page of the findings that match. The cursor is the line of findings.csv at which the next page starts. */
export async function findFindings(request: Search): Promise<{ findings: Row[]; cursor?: string }> {
  const { file, rule, search, limit, cursor = "2" } = request;
  const wanted = search?.toLowerCase().replaceAll('"', '""');
  const input = await openInput(blobSource(file), { ...DEFAULT_SETTINGS, maxLineBytes: Number.MAX_SAFE_INTEGER });
  const findings: Row[] = [];
  for await (const { firstLine, lines } of input.lines()) {
    for (let index = Math.max(0, Number(cursor) - firstLine); index < lines.length; index++) {
      const text = lines[index] as string;
      if ((rule !== undefined && !text.includes(`,${rule},`)) || (wanted && !text.toLowerCase().includes(wanted)))
        continue;
      const row = rowOf(text);
      if (rule !== undefined && row.rule !== rule) continue;
      if (findings.length === limit) return { findings, cursor: `${firstLine + index}` };
      findings.push(row);
    }
  }
  return { findings };
}
