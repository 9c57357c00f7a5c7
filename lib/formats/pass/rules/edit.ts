import { choiceHint, type Hint } from "../../../rules/likely-cause.ts";
import type { Rule } from "../../../rules/rule.ts";
import { runRules } from "../../../rules/runner.ts";
import { Unchecked } from "../../../rules/unchecked.ts";
import { isPlaceholderDay } from "../../../values/dates.ts";
import { findInvisible } from "../../../values/invisible.ts";
import { isNullMark } from "../../../values/null-mark.ts";
import { date } from "../layouts/field-types.ts";
import type { Field } from "../layouts/record-type.ts";
import type { PassRecord } from "../read/record.ts";
import type { PassBatch } from "./batch.ts";

/** The reader puts U+FFFD for a byte, pipe or line break that a value cannot hold. */
const DAMAGED_HINT: Hint = {
  cause: "It holds a damaged character, an unclosed quote, or a | or line break within quotes.",
};

/** Runs the edits that need only the record: its layout's rows, then its type's own rules. */
export function editRecord(record: PassRecord, batch: PassBatch): void {
  if (record.type.neverChecked.length > 0) batch.meet(record.type);
  for (const field of record.type.inputs) editField(record, field, batch);
  runRules(record.type.byScope.record, record, batch, batch);
}

function editField(record: PassRecord, field: Field, batch: PassBatch): void {
  const { required, form, choice } = field.rules;
  const text = record.cells[field.index];
  if (!text) {
    if (required !== undefined) fault(record, field, required, undefined);
  } else if (form === undefined) {
    // The record type field is the only one that has no edits.
  } else if (!record.isPlain && unseenHint(record, field, text) !== undefined) {
    fault(record, field, form, unseenHint(record, field, text));
  } else if (isNullMark(text) && !namesStoredPolicy(record, field)) {
    reportNullMark(record, field, form);
  } else if (!field.type.fits(text)) {
    fault(record, field, form, (choice && suggestChoice(record, field, batch)) ?? field.type.hint(text));
  } else if (field.type === date && isPlaceholderDay(text)) {
    record.report(record.type.placeholderDate as Rule, { received: text }, field.label);
  } else if (choice !== undefined) {
    const allowed = isAllowed(record, field, text, batch);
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

function isAllowed(record: PassRecord, { oneOf, table }: Field, text: string, batch: PassBatch): boolean | Unchecked {
  if (table === undefined) return oneOf?.includes(text) ?? true;
  return batch.tables.in(table, batch.yearOf(record)).has(text);
}

function suggestChoice(record: PassRecord, field: Field, batch: PassBatch): Hint | undefined {
  return choiceHint(record.textOf(field), (text) => isAllowed(record, field, text, batch) === true);
}

/** Lists the allowed values, if there are few enough. */
function choicesOf({ oneOf, table }: Field, batch: PassBatch): string | undefined {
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
