import * as z from "zod/mini";

const EXTRACT_TYPES = ["summary", "detail", "summary-and-detail"] as const;
const FREQUENCIES = ["daily", "weekly", "monthly"] as const;

const MOST_LISTED = 1000;
const matching = (pattern: RegExp, message: string): z.ZodMiniString<string> =>
  z.string().check(z.regex(pattern, message));
const alc = matching(/^(?:\d{8}|\d{3,4})$/, "An ALC has 8 digits, or 4 or 3.");
const inputSystem = z.string().check(z.trim(), z.minLength(1), z.maxLength(80));
const date = z.optional(z.iso.date("A date is written YYYY-MM-DD."));

const criteria = {
  type: z._default(z.enum(EXTRACT_TYPES), "summary-and-detail"),
  /** An empty list selects all. */
  alcs: z._default(z.array(alc).check(z.maxLength(MOST_LISTED)), []),
  inputSystems: z._default(z.array(inputSystem).check(z.maxLength(MOST_LISTED)), []),
  pii: z._default(z.boolean(), false),
  /** The file's name starts with this. It may hold no underscore, since underscores separate the parts of the file's name. */
  name: matching(/^[A-Za-z0-9][A-Za-z0-9-]{0,63}$/, "A name has up to 64 letters, digits and hyphens."),
  /** The Access Group ID follows `name` in the file's name. */
  accessGroup: z._default(matching(/^[A-Za-z0-9]{0,20}$/, "An Access Group ID has up to 20 letters and digits."), ""),
};

/** A selection says what one extract holds. `from` and `to` are business dates, and both are included. */
export const selectionSchema = z
  .strictObject({
    ...criteria,
    name: z._default(criteria.name, "Extract"),
    from: date,
    to: date,
    /** If this is given, the file's name has this date instead of `to`. */
    fileDate: date,
  })
  .check(
    z.refine(({ from, to }) => from === undefined || to === undefined || from <= to, {
      path: ["to"],
      message: "The last date is before the first.",
    }),
  );

/** A definition describes a scheduled extract, whose dates come from its schedule. */
export const definitionSchema = z.strictObject({ ...criteria, frequency: z.enum(FREQUENCIES) });

export type Selection = z.infer<typeof selectionSchema>;
export type Definition = z.infer<typeof definitionSchema>;
export type Frequency = Definition["frequency"];
