import type { CodeTable } from "../../../lookups/code-tables.ts";
import * as RMA_TABLES from "../../../lookups/rma-tables.ts";
import {
  character,
  code,
  date,
  dateTime,
  decimal,
  digits,
  type FieldType,
  money,
  type NumberFormat,
  quantity,
  whole,
  year,
} from "./field-types.ts";
import { type FieldRow, output } from "./layout.ts";
import type { FieldEntry } from "./layout-file-schema.ts";

/* These turn a layout file's entry for one field into a row of a layout. */

export type Refuse = (problem: string) => never;

/** Larger whole numbers are not exact in JavaScript. */
const MOST_WHOLE_DIGITS = 15;
const NUMERIC_TYPES: readonly unknown[] = ["whole", "decimal", "money", "quantity"];

export function newRow(field: FieldEntry, refuse: Refuse): FieldRow {
  const { number, name, length, required, sensitive } = field;
  if (field.output) return output(number, name, field.type ? typeOf(field, refuse) : character(length ?? 1));
  return { number, name, type: typeOf(field, refuse), required, sensitive, ...choicesOf(field, refuse) };
}

/** Changes what the entry states about a field, and keeps the rest. `isSettled` says that an exhibit gave its form. */
export function restatedRow(row: FieldRow, field: FieldEntry, isSettled: boolean, refuse: Refuse): FieldRow {
  const name = field.was === undefined && field.name.toLowerCase() === row.name.toLowerCase() ? row.name : field.name;
  if (row.output) return { ...row, name };
  if (field.sensitive && row.kept) refuse(`"${name}" is kept in the ledger, and so cannot be sensitive.`);
  const choices = choicesOf(field, refuse);
  // Winnow may know more of its own table, such as the codes that hold until it is loaded.
  const keepsChoices =
    choices.table === undefined ? choices.oneOf === undefined : choices.table.code === row.table?.code;
  const required = field.required ?? row.required;
  return {
    ...row,
    ...(keepsChoices ? {} : choices),
    name,
    type: restatedType(row.type, field, isSettled, refuse),
    required,
    isRelaxed: !required && (row.required || row.isRelaxed),
    sensitive: row.sensitive || field.sensitive,
  };
}

function choicesOf({ name, oneOf, table }: FieldEntry, refuse: Refuse): Pick<FieldRow, "oneOf" | "table"> {
  if (oneOf && table) refuse(`"${name}" has both "oneOf" and "table".`);
  // A look-up on several columns is a rule of its own.
  if (table === undefined || table.with !== undefined) return { oneOf, table: undefined };
  const known = Object.values<CodeTable>(RMA_TABLES).find(
    (each) => each.builtIn !== undefined && each.code === table.code && each.columns[0] === table.column,
  );
  return { oneOf, table: { code: table.code, title: table.column, columns: [table.column], builtIn: known?.builtIn } };
}

/** Returns the type that a layout file gives a built-in field. The field's rules must still be able to read it as they do. */
function restatedType(known: FieldType, field: FieldEntry, isSettled: boolean, refuse: Refuse): FieldType {
  const { value = "text", length, content } = known.description;
  if (field.type === undefined) {
    if ((field.length ?? length) === length && (field.format ?? field.signed) === undefined) return known;
    return restatedType(known, { length, ...field, type: typeNameOf(known) }, isSettled, refuse);
  }
  // A number with no format may have the decimals that Winnow allows it.
  const type =
    field.type === "decimal" && field.format === undefined && value !== "text" ? typeNameOf(known) : field.type;
  // An exhibit writes amounts that may be negative with no S, so only "signed" takes the sign from one.
  const stated = typeOf({ ...field, type, signed: field.signed ?? (content === "money" || undefined) }, refuse);
  const isAlike = stated.description.length === length && stated.kind === known.kind && field.signed === undefined;
  // Where the exhibit says no more than "Character 4" or "Numeric 4", Winnow's code or year is the closer reading.
  if (isAlike && (isSettled || type === "character" || (known === year && field.format === undefined))) return known;
  if (value === "text" && (known.kind === "text" || (stated.kind === known.kind && type !== "datetime")))
    return stated.readAs(value);

  const decimals = decimalsOf(stated);
  const isWhole =
    decimals === 0 && !stated.description.format?.signed && stated.description.length <= MOST_WHOLE_DIGITS;
  if ((value === "cents" && decimals <= 2) || (value === "number" && isWhole)) return stated.readAs(value);
  return refuse(`Winnow's rules need "${field.name}" to be ${known.form}, or the like. Its "type" does not fit that.`);
}

function typeNameOf({ kind, description: { content, value } }: FieldType): FieldEntry["type"] {
  if (kind !== "number") return kind === "date" ? "date" : "character";
  return content === "money" ? "money" : value === undefined ? "decimal" : "whole";
}

/** Returns the most digits allowed after the point, or infinity if the type is not a number or has no limit. */
export function decimalsOf({ description: { content, format } }: FieldType): number {
  if (content === "digits") return 0;
  return content === "money" ? 2 : (format?.after ?? Number.POSITIVE_INFINITY);
}

function typeOf(field: FieldEntry, refuse: Refuse): FieldType {
  const { name, type, length, format, signed } = field;
  if (type === undefined) return refuse(`"${name}" needs a "type".`);
  if (format !== undefined && !NUMERIC_TYPES.includes(type)) refuse(`"${name}" has a "format", and is not a number.`);
  if (type === "date" || type === "datetime" || type === "year") return { date, datetime: dateTime, year }[type];
  if (format !== undefined) {
    const parsed = parseFormat(format, signed);
    const width = (parsed.signed ? 1 : 0) + Math.max(parsed.before, 1) + (parsed.after > 0 ? parsed.after + 1 : 0);
    if (type === "money" && parsed.after > 2)
      refuse(`"${name}" is money, and its "format" has more than two decimals.`);
    return decimal(length ?? width, parsed, type === "money" ? "cents" : undefined);
  }
  if (length === undefined) return refuse(`"${name}" needs a "length".`);
  if (type === "decimal" || (type === "quantity" && signed))
    return decimal(length, { before: length, after: length - 1, signed: signed ?? false });
  if (type === "whole" && signed) return decimal(length, { before: length, after: 0, signed });
  if (type === "whole" && length > MOST_WHOLE_DIGITS) refuse(`"${name}" is too long for type "whole"; use "quantity".`);
  if (type !== "money") return { character, code, digits, whole, quantity }[type](length);
  if (length <= 3) refuse(`"${name}" is too short for an amount with cents.`);
  return signed === false
    ? decimal(length, { before: length - 3, after: 2, signed }, "cents")
    : money(length, length - 3);
}

function parseFormat(format: string, signed: boolean | undefined): NumberFormat {
  const [before = "", after = ""] = format.replace(/^S?0?/, "").split(".");
  return { before: before.length, after: after.length, signed: signed ?? format.startsWith("S") };
}
