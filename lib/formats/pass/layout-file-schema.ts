import { z } from "zod";

const name = z
  .string()
  .trim()
  .min(1)
  .max(50)
  .regex(/^[^|\p{Cc}]*$/u, "must hold no | and no control character");
const fieldNumber = z.int().min(5, "must be 5 or more: fields 1 to 4 are the same in every record").max(999);

const field = z.strictObject({
  number: fieldNumber,
  name,
  type: z.enum(["character", "code", "digits", "whole", "money", "quantity", "date", "year"]).optional(),
  length: z.int().min(1).max(1000).optional(),
  required: z.boolean().optional(),
  oneOf: z.array(z.string().min(1)).min(1).optional(),
  table: z
    .strictObject({
      code: z.string().regex(/^[A-Z]\d{5}$/, "must be a table code such as A00420"),
      column: z.string().min(1),
    })
    .optional(),
  sensitive: z.boolean().optional(),
});

const recordCode = z.string().regex(/^[PI]\d\d[A-Z]?$/, "must be a record type such as P55 or I70A");

const record = z.strictObject({
  code: recordCode,
  name: name.optional(),
  width: fieldNumber.optional(),
  outputs: z.array(fieldNumber).optional(),
  key: name.optional(),
  parent: z.strictObject({ record: recordCode, field: name }).optional(),
  amount: name.optional(),
  fields: z.array(field).default([]),
});

const ruleSetting = z.strictObject({
  id: z.int().positive(),
  severity: z.enum(["error", "warning"]).optional(),
  reportAs: z.int().positive().max(9_999_999_999).optional(),
});

/** A `*.layout.json` file. */
export const layoutFileSchema = z.strictObject({
  description: z.string().optional(),
  from: z.int().min(1980).max(9999),
  until: z.int().min(1980).max(9999).optional(),
  records: z.array(record).default([]),
  rules: z.array(ruleSetting).default([]),
});

export type LayoutFile = z.infer<typeof layoutFileSchema>;
export type RecordEntry = z.infer<typeof record>;
export type FieldEntry = z.infer<typeof field>;
