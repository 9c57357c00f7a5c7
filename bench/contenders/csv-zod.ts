// The usual way: csv-parse, and a zod schema for each record type. Field edits only, and no file is written.
import { createReadStream } from "node:fs";
import { parse } from "csv-parse";
import { z } from "zod";
import { isDay } from "../../lib/values/dates.ts";
import { STATE_CODES } from "../../lib/values/states.ts";

const key = z.string().min(1).max(15);
const digits = (length: number): z.ZodString => z.string().regex(new RegExp(`^\\d{${length}}$`));
const whole = (length: number): z.ZodString => z.string().regex(new RegExp(`^\\d{1,${length}}$`));
const money = z.string().regex(/^-?\d{1,10}(\.\d\d?)?$/);
const date = z.string().refine(isDay);
const optional = (schema: z.ZodType): z.ZodType => z.union([z.literal(""), schema]).optional();
const record = (...fields: z.ZodType[]): z.ZodType =>
  z.tuple([z.literal("ZZ"), z.literal("2027"), z.string(), key, ...fields]);

const SCHEMAS: Readonly<Record<string, z.ZodType>> = {
  P10: record(digits(7), z.string().length(3), z.enum(STATE_CODES), optional(key)),
  P11: record(key, key),
  P12: record(key, z.enum(["00", "02", "03", "04", "05", "06"]), money, optional(date), z.enum(["Y", "N"])),
  P14: record(key, optional(key), digits(3), digits(2), digits(4), digits(4)),
  P20: record(key, whole(8), optional(whole(8))),
  P20A: record(
    key,
    key,
    optional(digits(4)),
    optional(z.enum([..."DEFLMNOPRU"])),
    optional(key),
    optional(whole(9)),
    optional(date),
    optional(money),
  ),
  P21: record(
    key,
    optional(key),
    key,
    optional(key),
    optional(date),
    whole(8),
    money,
    optional(whole(8)),
    optional(money),
  ),
};

// csv-parse makes an Error for every row whose width differs from the first, and then drops it. This keeps that cheap.
Error.stackTraceLimit = 0;

let rejected = 0;
createReadStream(process.argv[2] as string)
  .pipe(parse({ delimiter: "|", quote: false, relax_column_count: true }))
  .on("data", (fields: string[]) => {
    if (!SCHEMAS[fields[2] ?? ""]?.safeParse(fields).success) rejected++;
  })
  .on("end", () => console.log(rejected));
