import { z } from "zod";

export const EXTRACT_TYPES = ["summary", "detail", "summary-and-detail"] as const;
export const FREQUENCIES = ["daily", "weekly", "monthly"] as const;

const MOST_LISTED = 1000;
const alc = z.string().regex(/^(?:\d{8}|\d{3,4})$/, "An ALC has 8 digits, or 4 or 3.");
const date = z.iso.date("A date is written YYYY-MM-DD.");

const criteria = {
  type: z.enum(EXTRACT_TYPES).default("summary-and-detail"),
  /** An empty list selects all. */
  alcs: z.array(alc).max(MOST_LISTED).default([]),
  inputSystems: z.array(z.string().trim().min(1).max(80)).max(MOST_LISTED).default([]),
  pii: z.boolean().default(false),
  /** The start of the file's name. Underscores part the name, so it has none. */
  name: z.string().regex(/^[A-Za-z0-9][A-Za-z0-9-]{0,63}$/, "A name has up to 64 letters, digits and hyphens."),
  /** Follows the name in the file's name. */
  accessGroup: z
    .string()
    .regex(/^[A-Za-z0-9]{0,20}$/, "An Access Group ID has up to 20 letters and digits.")
    .default(""),
};

/** What one extract holds. `from` and `to` are business dates, and both are included. */
export const selectionSchema = z
  .strictObject({
    ...criteria,
    name: criteria.name.default("Extract"),
    from: date.optional(),
    to: date.optional(),
    /** The date in the file's name, where it is not `to`. */
    fileDate: date.optional(),
  })
  .refine(({ from, to }) => from === undefined || to === undefined || from <= to, {
    path: ["to"],
    message: "The last date is before the first.",
  });

/** An extract that is produced on a schedule, which gives it its dates. */
export const definitionSchema = z.strictObject({ ...criteria, frequency: z.enum(FREQUENCIES) });

export type Selection = z.infer<typeof selectionSchema>;
export type Definition = z.infer<typeof definitionSchema>;
export type ExtractType = Selection["type"];
export type Frequency = Definition["frequency"];
