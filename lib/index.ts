/** Winnow as a library. The client for a running service is `winnow-pass/client`. */

export { Refusal } from "./core/refusal.ts";
export type { Settings } from "./core/settings.ts";
export type { Mending } from "./formats/pass/mend/mend.ts";
export { type BatchInput, type CheckOptions, type CheckResult, check } from "./library/check.ts";
export { type Mended, type MendOptions, mend } from "./library/mend.ts";
export { type FindingRow, readFindings } from "./library/read-findings.ts";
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
