import { csvCell } from "../values/csv.ts";
import type { ReportedFinding } from "./summary.ts";

/** The byte-order mark makes a spreadsheet read the file as UTF-8. */
export const FINDINGS_HEADER =
  "\uFEFFline,record type,policy,rule,severity,field,message,received,expected,difference\r\n";

export function findingRow(finding: ReportedFinding): string {
  const { line, recordType, policy, rule, severity, field, message, received, expected, difference } = finding;
  return (
    `${line},${csvCell(recordType)},${csvCell(policy)},${rule},${severity},${field},${csvCell(message)},` +
    `${csvCell(received)},${csvCell(expected)},${csvCell(difference)}\r\n`
  );
}
