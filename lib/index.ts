/** Winnow as a library. The client for a running service is `winnow-pass/client`. */
export { type BatchInput, type CheckOptions, type CheckResult, check } from "./api/check.ts";
export { type FindingRow, readFindings } from "./api/read-findings.ts";
export { Refusal } from "./edits/refusal.ts";
export type { Settings } from "./edits/settings.ts";
export type {
  BatchStatus,
  NotChecked,
  Removal,
  ReportedFinding,
  RuleSummary,
  Summary,
  TypeMovements,
  TypeSummary,
} from "./reports/summary.ts";
