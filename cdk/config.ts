import { Token } from "aws-cdk-lib";
import { z } from "zod";
import { DEFAULT_SETTINGS, readSettings, SETTING_VARIABLES, type Settings } from "../lib/core/settings.ts";
import { providerSettings, sessionSettings } from "../lib/service/login/settings.ts";
import { FUNCTIONS } from "../lib/service/runtime/deployment.ts";
import type { WinnowOptions } from "./props.ts";

/** A value that CDK resolves at deployment, such as the ARN of a role in the same app, cannot be checked here. */
function matching(pattern: RegExp, message: string): z.ZodString {
  return z.string().refine((text) => Token.isUnresolved(text) || pattern.test(text), message);
}

const principal = matching(/^arn:aws[a-z-]*:iam::\d{12}:(root|role\/.+|user\/.+)$/, "must be an IAM ARN");
const bucketName = matching(/^[a-z0-9][a-z0-9.-]{1,61}[a-z0-9]$/, "must be a bucket's name");
const count = z.int().positive();
const settingNames = Object.keys(DEFAULT_SETTINGS) as (keyof Settings)[];
const name = z.string().regex(/^[A-Za-z][A-Za-z0-9-]{0,29}$/, "must be up to 30 letters, digits and hyphens");

const secretArn = matching(
  /^arn:aws[a-z-]*:secretsmanager:[a-z0-9-]+:\d{12}:secret:.+-\w{6}$/,
  "must be a secret's whole ARN",
);
const consoleOptions = z.strictObject({
  ...sessionSettings,
  provider: z
    .strictObject({
      ...providerSettings,
      issuer: matching(/^https:\/\/[^\s?#]+$/, "must be a URL that begins with https://"),
      secretArn: secretArn.optional(),
    })
    .optional(),
});

/** cdk/props.ts says what each option means. */
const OPTIONS = {
  aips: z.record(z.string().regex(/^[A-Z0-9]{2}$/), z.array(principal).min(1)).default({}),
  operators: z.array(principal).default([]),
  alarmEmails: z.array(z.email()).default([]),
  shardConcurrency: count.max(1000).default(20),
  yearEnd: z
    .string()
    .refine((day) => z.iso.date().safeParse(`2027-${day}`).success, "must be a day of every year, such as 06-30")
    .nullable()
    .default("06-30"),
  exportMegabytes: count.min(FUNCTIONS["export-srf"].megabytes).max(10_240).optional(),
  stuckMinutes: count.optional(),
  uploadUrlSeconds: count.optional(),
  settings: z.partialRecord(z.enum(settingNames), z.union([z.string(), count])).default({}),
  warmThroughput: z
    .strictObject({ readUnitsPerSecond: count.min(12_000), writeUnitsPerSecond: count.min(4000) })
    .partial()
    .refine((given) => Object.values(given).some(Boolean), "must give readUnitsPerSecond or writeUnitsPerSecond")
    .optional(),
  fips: z.boolean().default(false),
  console: z.preprocess((given) => (given === true ? {} : given || undefined), consoleOptions.optional()),
  existing: z
    .strictObject({
      table: matching(/^[\w.-]{3,255}$/, "must be a table's name"),
      uploads: bucketName,
      data: bucketName,
      work: bucketName,
    })
    .partial()
    .default({}),
} satisfies Record<keyof WinnowOptions, z.ZodType>;

const optionsSchema = z
  .strictObject({ ...OPTIONS, name })
  .refine(({ warmThroughput, existing }) => !(warmThroughput && existing.table), {
    path: ["warmThroughput"],
    error: "cannot be set on an existing table from here: use aws dynamodb update-table",
  });

const contextSchema = z.strictObject({
  ...OPTIONS,
  stackName: name.default("Winnow"),
  terminationProtection: z.boolean().default(false),
  encryptionKey: z
    .union([z.boolean(), matching(/^arn:aws[a-z-]*:kms:[a-z0-9-]+:\d{12}:key\/.+$/, "must be true, or a key's ARN")])
    .default(false),
  domain: z
    .strictObject({
      name: z.hostname(),
      certificateArn: matching(/^arn:aws[a-z-]*:acm:[a-z0-9-]+:\d{12}:certificate\/.+$/, "must be a certificate's ARN"),
    })
    .optional(),
});

/** These are the construct's options, checked and with their defaults. */
export type Config = z.output<typeof optionsSchema>;

/** This is the `winnow` key of the context in cdk.json. */
export type StackConfig = z.output<typeof contextSchema>;

export function readOptions(options: WinnowOptions & { readonly name: string }): Config {
  return checked(optionsSchema, options, "The props of Winnow are wrong");
}

export function readConfig(context: unknown): StackConfig {
  // `--context winnow=...` on the command line arrives as text.
  const given = typeof context === "string" ? JSON.parse(context) : (context ?? {});
  return checked(contextSchema, given, 'The "winnow" context is wrong');
}

function checked<T extends Pick<Config, "settings">>(schema: z.ZodType<T>, given: unknown, complaint: string): T {
  const parsed = schema.safeParse(given);
  if (!parsed.success) throw new Error(`${complaint}:\n${z.prettifyError(parsed.error)}`);
  readSettings(settingVariables(parsed.data));
  return parsed.data;
}

export function settingVariables({ settings }: Pick<Config, "settings">): Record<string, string> {
  const given = settingNames.filter((name) => settings[name] !== undefined);
  return Object.fromEntries(given.map((name) => [SETTING_VARIABLES[name], String(settings[name])]));
}
