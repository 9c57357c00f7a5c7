import type { Finding } from "../../../rules/finding.ts";
import { maskPunctuated, maskUndescribed, maskValue } from "../../legacy/privacy.ts";
import type { Field } from "../layouts/layout.ts";
import { HEADER_LENGTH, hiddenRecordAt } from "../read/hidden-record.ts";
import { type Columns, contractOf, dropTrailingBlanks, isContract } from "../read/record.ts";

/** Text fields up to this size hold codes. The longer ones are fillers and Key Reserves. */
const LONGEST_CODE = 2;

/** Returns a line's type and policy. They are masked if malformed, since the line may be a piece of some other record. */
export function maskHeader(line: string): string {
  const header = line.slice(0, HEADER_LENGTH);
  if (isContract(contractOf(header))) return header;
  return /^..\d?[A-Z]/i.test(header) ? maskValue(header) : maskUndescribed(header);
}

/**
 * Masks a record for reports and `winnow policy`, and keeps its columns in place. Tax IDs are masked in every run of fields
 * that no layout describes or that is at fault. A hidden record shows only its type and policy.
 */
export function maskRecord(record: Columns, findings: readonly Finding[] = []): string {
  const { whole, layout } = record;
  const hidden = hiddenRecordAt(whole);
  if (hidden !== undefined) {
    const own = whole.slice(0, hidden);
    return `${maskHeader(own)}${maskUndescribed(own.slice(HEADER_LENGTH))}${whole.slice(hidden, hidden + HEADER_LENGTH)}…`;
  }
  const isSuspect = (field: Field): boolean =>
    (field.kind === "text" && field.size > LONGEST_CODE) ||
    field.use === "output" ||
    findings.some(({ rule }) => rule.field === field && rule.severity === "error");
  let text = maskHeader(whole);
  let suspect = "";
  for (const field of layout.fields.filter(({ begin }) => begin > HEADER_LENGTH)) {
    if (isSuspect(field)) suspect += record.text(field);
    else {
      text += maskSuspect(suspect) + record.text(field);
      suspect = "";
    }
  }
  return dropTrailingBlanks(maskPunctuated(text + maskSuspect(suspect)));
}

/** A faulty number stays unmasked if its leading zeros show that it is not a Tax ID. */
function maskSuspect(text: string): string {
  return /^\D*000\d{1,7}\D*$/.test(text) ? text : maskUndescribed(text);
}
