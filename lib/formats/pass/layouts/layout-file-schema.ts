import * as z from "zod/mini";

const between = (least: number, most: number, why?: string) => z.int().check(z.gte(least, why), z.lte(most));
const matching = (pattern: RegExp, why: string) => z.string().check(z.regex(pattern, why));
const text = z.string().check(z.minLength(1));

const name = text.check(
  z.trim(),
  z.maxLength(50),
  z.regex(/^[^|\p{Cc}]+$/u, "must hold no | and no control character"),
);
const year = between(1980, 9999);
const fieldNumber = between(5, 999, "must be 5 or more: fields 1 to 4 are the same in every record");
const recordCode = matching(/^[PI]\d\d[A-Z]?$/, "must be a record type such as P55 or I70A");

const field = z.strictObject({
  number: fieldNumber,
  name,
  type: z.optional(z.enum(["character", "code", "digits", "whole", "money", "quantity", "date", "year"])),
  length: z.optional(between(1, 1000)),
  required: z.optional(z.boolean()),
  oneOf: z.optional(z.array(text).check(z.minLength(1))),
  table: z.optional(
    z.strictObject({ code: matching(/^[A-Z]\d{5}$/, "must be a table code such as A00420"), column: text }),
  ),
  sensitive: z.optional(z.boolean()),
});

const record = z.strictObject({
  code: recordCode,
  name: z.optional(name),
  width: z.optional(fieldNumber),
  outputs: z.optional(z.array(fieldNumber)),
  key: z.optional(name),
  parent: z.optional(z.strictObject({ record: recordCode, field: name })),
  amount: z.optional(name),
  fields: z.prefault(z.array(field), []),
});

const ruleSetting = z.strictObject({
  id: between(1, 9_999_999_999),
  severity: z.optional(z.enum(["error", "warning"])),
  reportAs: z.optional(between(1, 9_999_999_999)),
});

/** A `*.layout.json` file. */
export const layoutFileSchema = z.strictObject({
  description: z.optional(z.string()),
  from: year,
  until: z.optional(year),
  records: z.prefault(z.array(record), []),
  rules: z.prefault(z.array(ruleSetting), []),
});

export type LayoutFile = z.infer<typeof layoutFileSchema>;
export type RecordEntry = z.infer<typeof record>;
export type FieldEntry = z.infer<typeof field>;
