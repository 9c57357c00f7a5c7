import { z } from "zod";
import { DEFAULT_SETTINGS, readSettings, SETTING_VARIABLES, type Settings } from "../lib/core/settings.ts";

const principal = z.string().regex(/^arn:aws[a-z-]*:iam::\d{12}:(root|role\/.+|user\/.+)$/, "must be an IAM ARN");
const count = z.int().positive();
const settingNames = Object.keys(DEFAULT_SETTINGS) as (keyof Settings)[];

const schema = z.strictObject({
  stackName: z
    .string()
    .regex(/^[A-Za-z][A-Za-z0-9-]{0,29}$/, "must be up to 30 letters, digits and hyphens")
    .default("Winnow"),
  /** From AIP code to the principals that may assume its role. */
  aips: z.record(z.string().regex(/^[A-Z0-9]{2}$/), z.array(principal).min(1)).default({}),
  /** With none, the account's own IAM policies decide who may assume the operator role. */
  operators: z.array(principal).default([]),
  alarmEmails: z.array(z.email()).default([]),
  /** How many shards of one batch are judged at once. */
  shardConcurrency: count.max(1000).default(20),
  /** The reinsurance year's last day, as MM-DD. Reprocessing starts on the day after; null turns that schedule off. */
  yearEnd: z
    .string()
    .refine((day) => z.iso.date().safeParse(`2027-${day}`).success, "must be a day of every year, such as 06-30")
    .nullable()
    .default("06-30"),
  stuckMinutes: count.optional(),
  uploadUrlSeconds: count.optional(),
  settings: z.partialRecord(z.enum(settingNames), z.union([z.string(), count])).default({}),
});

/** The `winnow` key of the context in cdk.json. */
export type Config = z.output<typeof schema>;

export function readConfig(context: unknown): Config {
  // `--context winnow=...` on the command line arrives as text.
  const parsed = schema.safeParse(typeof context === "string" ? JSON.parse(context) : (context ?? {}));
  if (!parsed.success) throw new Error(`The "winnow" context is wrong:\n${z.prettifyError(parsed.error)}`);
  readSettings(settingVariables(parsed.data));
  return parsed.data;
}

export function settingVariables({ settings }: Config): Record<string, string> {
  const given = settingNames.filter((name) => settings[name] !== undefined);
  return Object.fromEntries(given.map((name) => [SETTING_VARIABLES[name], String(settings[name])]));
}
