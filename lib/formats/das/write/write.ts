import type { Cents } from "../../../values/money.ts";
import { type Field, HEADER, type Layout, RECORD_LENGTH } from "../layouts/layout.ts";
import { writeZoned } from "../read/zoned.ts";

/** This pairs a field with its value, which is cents for an amount and a number or text for other fields. */
export type DasValue = readonly [field: Field, value: string | number | Cents];

function columnsFor([field, value]: DasValue): string {
  const plain = typeof value === "bigint" ? writeZoned(value) : `${value}`;
  const text = field.kind === "text" ? plain.padEnd(field.size) : plain.padStart(field.size, "0");
  if (text.length > field.size) throw new RangeError(`${field.name} has ${field.size} columns, too few for "${text}".`);
  return text;
}

/** Returns the record's 400 columns with these fields overwritten. */
export function overwrite(record: string, values: readonly DasValue[]): string {
  let text = "";
  for (const value of values.toSorted(([a], [b]) => a.begin - b.begin))
    text += record.slice(text.length, value[0].begin - 1) + columnsFor(value);
  return text + record.slice(text.length, RECORD_LENGTH);
}

/** Writes a record as a submitter sends it. Numbers that are not given are zeros, and all else is blank. */
export function writeRecord(layout: Layout, values: readonly DasValue[]): string {
  const zeros = layout.fields
    .filter(({ kind, use }) => kind !== "text" && use !== "output")
    .map((field): DasValue => [field, 0]);
  return overwrite(" ".repeat(RECORD_LENGTH), [...new Map([...zeros, [HEADER.recordType, layout.code], ...values])]);
}
