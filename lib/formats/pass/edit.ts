import { Unchecked } from "../../edits/code-tables.ts";
import { isPlaceholderDay } from "../../edits/dates.ts";
import type { Evidence } from "../../edits/finding.ts";
import { findInvisible } from "../../edits/invisible.ts";
import { choiceHint, type Hint } from "../../edits/likely-cause.ts";
import { isNullMark } from "../../edits/null-mark.ts";
import type { Rule } from "../../edits/rule.ts";
import type { Batch } from "./batch.ts";
import { date } from "./field-types.ts";
import type { PassRecord } from "./record.ts";
import type { Check, Field } from "./record-type.ts";

/** The reader puts U+FFFD for a byte, pipe or line break that a value cannot hold. */
const DAMAGED_HINT: Hint = {
  cause: "It holds a damaged character, an unclosed quote, or a | or line break within quotes.",
};

/** The AIP, the year and the record type. */
const OPENING_FIELDS = 3;

/** Runs the edits that need only the record: its layout's rows, then its type's own rules. */
export function editRecord(record: PassRecord, batch: Batch): void {
  const { type } = record;
  const isPlain = record.verbatim !== undefined;
  const skipsOpening = isPlain && batch.openingPassed[type.rank] === true;
  for (let at = skipsOpening ? OPENING_FIELDS : 0; at < type.inputs.length; at++)
    editField(record, type.inputs[at] as Field, batch);
  if (!skipsOpening) runChecks(record, type.checks.opening, batch, batch);
  runChecks(record, type.checks.record, batch, batch);
  if (isPlain && record.findings.length === 0) batch.openingPassed[type.rank] = true;
}

function editField(record: PassRecord, field: Field, batch: Batch): void {
  const { required, form, choice } = field.rules;
  const text = record.cells[field.index];
  if (!text) {
    if (required !== undefined) fault(record, field, required, undefined);
  } else if (form === undefined) {
    // Only the record type has no edits.
  } else if (record.verbatim === undefined && unseenHint(record, field, text) !== undefined) {
    fault(record, field, form, unseenHint(record, field, text));
  } else if (isNullMark(text) && !namesStoredPolicy(record, field)) {
    reportNullMark(record, field, form);
  } else if (!field.type.fits(text)) {
    fault(record, field, form, (choice && suggestChoice(record, field, batch)) ?? field.type.hint(text));
  } else if (field.type === date && isPlaceholderDay(text)) {
    record.report(record.type.placeholderDate as Rule, { received: text }, field.label);
  } else if (choice !== undefined && batch.lastCodes[field.serial] !== text) {
    const allowed = isAllowed(record, field, text, batch);
    // A debt's tables are those of its own year.
    if (allowed !== false && record.type.family === "policy") batch.lastCodes[field.serial] = text;
    if (allowed instanceof Unchecked) batch.notChecked(choice, allowed.reason);
    else if (!allowed) fault(record, field, choice, suggestChoice(record, field, batch), choicesOf(field, batch));
  }
}

/** A P49 must be able to name any policy that stands, and rule set 1 accepted keys that are now malformed. */
function namesStoredPolicy({ type }: PassRecord, field: Field): boolean {
  return type.code === "P49" && field === type.identity?.field;
}

function unseenHint(record: PassRecord, field: Field, text: string): Hint | undefined {
  if (text.includes("\uFFFD")) return DAMAGED_HINT;
  const invisible = findInvisible(text);
  if (invisible === undefined || (namesStoredPolicy(record, field) && !/\p{Cc}/u.test(text))) return undefined;
  return {
    cause: `It must also hold no invisible character, and its character ${invisible.at + 1} is ${invisible.codePoint}.`,
  };
}

/** In optional free text the mark does no harm to other rules, so there it is only a warning. */
function reportNullMark(record: PassRecord, field: Field, form: Rule): void {
  const received = record.textOf(field);
  const isFreeText =
    field.type.isText && field.type.fits(received) && !field.required && field.rules.choice === undefined;
  const evidence = {
    detail: `${received} is a database's mark for no value.`,
    received,
    expected: field.required ? "a value" : "empty",
  };
  record.report(isFreeText ? record.type.nullMark : form, evidence, field.label);
  if (!isFreeText) record.markFaulty(field);
}

function isAllowed(record: PassRecord, { oneOf, table }: Field, text: string, batch: Batch): boolean | Unchecked {
  if (table === undefined) return oneOf?.includes(text) ?? true;
  // A debt is of its own year, whatever the batch's.
  const year =
    record.type.family === "producer" && /^\d{4}$/.test(record.text("reinsuranceYear"))
      ? Number(record.text("reinsuranceYear"))
      : batch.year;
  return batch.tables.in(table, year).has(text);
}

function suggestChoice(record: PassRecord, field: Field, batch: Batch): Hint | undefined {
  return choiceHint(record.textOf(field), (text) => isAllowed(record, field, text, batch) === true);
}

/** The values allowed, where they are few enough to list. */
function choicesOf({ oneOf, table }: Field, batch: Batch): string | undefined {
  const choices = oneOf ?? (table && batch.tables.in(table).choices);
  return choices !== undefined && choices.length <= 12 ? choices.join(", ") : undefined;
}

function fault(record: PassRecord, field: Field, rule: Rule, hint: Hint | undefined, otherwise?: string): void {
  const received = record.shown(field.index);
  const isMasked = received !== record.textOf(field);
  record.report(rule, {
    detail: hint?.cause,
    received,
    expected: (isMasked ? undefined : hint?.expected) ?? otherwise,
  });
  // A well-formed code that only draws a warning can still be read by other rules.
  if (rule.severity === "error" || rule !== field.rules.choice) record.markFaulty(field);
}

/** Runs one stage's rules on a record. `scope` is what that stage's rules may look at. */
export function runChecks(record: PassRecord, checks: readonly Check[], scope: unknown, batch: Batch): void {
  for (const check of checks) {
    if (check.fallsWith !== undefined) {
      // A record that is already rejected gains nothing from hearing of others.
      const other = record.rejected ? undefined : check.fallsWith(record, scope);
      if (other?.rejected) record.fallWith(check.rule, other);
      continue;
    }
    record.misread = false;
    const holds = check.holds?.(record, scope) ?? true;
    if (holds === true || record.misread) continue;
    if (holds instanceof Unchecked) batch.notChecked(check.rule, holds.reason);
    else record.report(check.rule, evidenceOf(record, check, scope));
  }
}

function evidenceOf(record: PassRecord, { field, evidence }: Check, scope: unknown): Evidence {
  const received = field === undefined || field.index < 0 ? undefined : record.shown(field.index);
  return { received, ...evidence?.(record, scope) };
}
