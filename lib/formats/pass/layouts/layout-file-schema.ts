import * as z from "zod/mini";

const between = (least: number, most: number) => z.int().check(z.gte(least), z.lte(most));
const matching = (pattern: RegExp, why: string) => z.string().check(z.regex(pattern, why));
/** An editor shows the description beside the key. */
const described = <T extends z.ZodMiniType>(schema: T, description: string): T => schema.check(z.describe(description));
const optional = <T extends z.ZodMiniType>(schema: T, description: string) =>
  described(z.optional(schema), description);

const text = z.string().check(z.minLength(1));
const name = text.check(
  z.trim(),
  z.minLength(1),
  z.maxLength(200),
  // biome-ignore lint/suspicious/noControlCharactersInRegex: editors read this pattern too, and some lack \p{Cc}.
  z.regex(/^[^|\u0000-\u001f\u007f-\u009f]+$/, "must hold no | and no control character"),
);
const sentence = text.check(z.maxLength(4000));
const expression = text.check(z.maxLength(4000));
const year = between(1980, 9999);
const fieldNumber = between(1, 999);
/** A field is referred to by its name, or by its number where names repeat. */
const fieldReference = z.union([name, fieldNumber]);
const recordCode = matching(/^[PI]\d\d[A-Z]?$/, "must be a record type such as P55 or I70A");
const bound = z.union([z.number(), matching(/^-?(\d+(\.\d+)?|\.\d+)$/, "must be a number, or a date as CCYYMMDD")]);
const severity = z.enum(["error", "warning"]);

const table = z.strictObject({
  code: described(matching(/^[A-Z]\d{5}$/, "must be a table code such as A00420"), "The table's code."),
  column: described(text, "The column that must hold the field's value."),
  with: optional(
    z.record(text, expression),
    "Other columns of the same row, each with an expression for the value that it must hold.",
  ),
});

const field = z.strictObject({
  number: described(fieldNumber, "The field's number in the exhibit."),
  name: described(name, "The field's name. The name of a field that Winnow has means that field."),
  was: optional(name, "The name that Winnow has for this field, where the exhibit has another."),
  output: optional(z.boolean(), "The exhibit marks it with *: it is returned, and not sent."),
  type: optional(
    z.enum(["character", "code", "digits", "whole", "decimal", "money", "quantity", "date", "datetime", "year"]),
    "What it may hold. A field that Winnow does not have needs one.",
  ),
  length: optional(between(1, 10_000), "The exhibit's Max Length."),
  format: optional(
    matching(/^S?(9+(\.9+)?|0?\.9+)$/, "must be a format such as 9999.99, 0.999 or S9999999999"),
    "For a number: its most digits before and after the point. A leading S allows a minus sign.",
  ),
  signed: optional(z.boolean(), "Whether a number may be negative."),
  required: optional(z.boolean(), "Whether it may not be empty."),
  requiredWhen: optional(expression, "It may not be empty when this expression is true."),
  emptyWhen: optional(expression, "It must be empty when this expression is true."),
  equals: optional(expression, "When it is not empty, it must equal this expression."),
  min: optional(bound, "The least number or earliest date allowed."),
  max: optional(bound, "The greatest number or latest date allowed."),
  oneOf: optional(z.array(text).check(z.minLength(1)), "The only values allowed."),
  table: optional(table, "A reference table that must hold the value."),
  names: optional(recordCode, "The value must be the key of an accepted record of this type."),
  sensitive: optional(z.boolean(), "Mask it in findings, reports and the ledger."),
  notChecked: optional(z.array(sentence), "Sentences of the exhibit that are not rules here. Batches report them."),
});

const expressionRule = z.strictObject({
  field: optional(fieldReference, "The field that a finding names."),
  number: optional(between(1, 49), "The last two digits of the Rule ID. By default, a field's rules count from 1."),
  when: optional(expression, "The rule applies only when this expression is true."),
  holds: described(expression, "The expression that must be true."),
  message: described(sentence, "What a finding says."),
  severity: optional(severity, "By default, an error."),
});

const record = z.strictObject({
  code: described(recordCode, "The Record Type Code."),
  name: optional(name, "The record type's name. A new record type needs one."),
  complete: optional(z.boolean(), "The fields listed are all of them. Any other field of Winnow's is dropped."),
  width: optional(between(4, 999), "The exhibit's last field number, output fields included."),
  outputs: optional(z.array(between(5, 999)), "The numbers of output fields that Winnow leaves empty."),
  unplaced: optional(z.array(name), "Fields whose place is not known. Rules that need them are not checked."),
  dropped: optional(z.array(name), "Fields that the exhibit lacks. Rules that need them are not checked."),
  standalone: optional(z.boolean(), "The record belongs to no policy: field 4 is its own key."),
  key: optional(fieldReference, "The field by which a later record replaces this one."),
  parent: optional(
    z.strictObject({ record: recordCode, field: fieldReference }),
    "A record that must be accepted in the same batch, and the field that holds its key.",
  ),
  amount: optional(fieldReference, "The field whose dollars the summary adds up."),
  claimNumber: optional(fieldReference, "Makes it an indemnity: its amount counts in the claim that this field names."),
  fields: described(z.prefault(z.array(field), []), "Fields to place, change or add."),
  rules: optional(z.array(expressionRule), "Rules over the record, its parents and the received date."),
  notChecked: optional(z.array(sentence), "Record-level sentences that are not rules here. Batches report them."),
});

const ruleSetting = z.strictObject({
  id: described(between(1, 9_999_999_999), "Winnow's Rule ID."),
  severity: optional(severity, "A record with only warnings is accepted."),
  reportAs: optional(between(1, 9_999_999_999), "The Rule ID that P99Z records carry."),
});

/** This is the schema of a `*.layout.json` file. */
export const layoutFileSchema = z.strictObject({
  $schema: optional(z.string(), "Where an editor finds this schema."),
  description: optional(z.string(), "A note for people."),
  from: described(year, "The first reinsurance year that the file applies to."),
  until: optional(year, "The last reinsurance year that the file applies to."),
  records: described(z.prefault(z.array(record), []), "Record types to change or add."),
  rules: described(z.prefault(z.array(ruleSetting), []), "Settings of rules, by their IDs."),
});

export type LayoutFile = z.infer<typeof layoutFileSchema>;
export type RecordEntry = z.infer<typeof record>;
export type FieldEntry = z.infer<typeof field>;
export type RuleEntry = z.infer<typeof expressionRule>;
export type FieldReference = z.infer<typeof fieldReference>;
