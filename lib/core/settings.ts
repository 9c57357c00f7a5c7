import { Refusal } from "./refusal.ts";

/** What an operator may tune about judging a batch. A run keeps the values that it started with. */
export interface Settings {
  /** Dates are judged against the received time in this zone. */
  readonly timeZone: string;
  readonly maxUnpackedBytes: number;
  readonly maxRecords: number;
  readonly maxLineBytes: number;
  readonly maxPolicyRecords: number;
  readonly maxXmlDepth: number;
  /** About how many records one validate or balance step takes. It never changes a verdict. */
  readonly shardRecords: number;
}

export const DEFAULT_SETTINGS: Settings = {
  timeZone: "America/Chicago",
  maxUnpackedBytes: 2 * 1024 ** 3,
  maxRecords: 20_000_000,
  maxLineBytes: 64 * 1024,
  maxPolicyRecords: 100_000,
  maxXmlDepth: 64,
  shardRecords: 50_000,
};

export const SETTING_VARIABLES: Readonly<Record<keyof Settings, string>> = {
  timeZone: "WINNOW_TIME_ZONE",
  maxUnpackedBytes: "WINNOW_MAX_UNPACKED_BYTES",
  maxRecords: "WINNOW_MAX_RECORDS",
  maxLineBytes: "WINNOW_MAX_LINE_BYTES",
  maxPolicyRecords: "WINNOW_MAX_POLICY_RECORDS",
  maxXmlDepth: "WINNOW_MAX_XML_DEPTH",
  shardRecords: "WINNOW_SHARD_RECORDS",
};

type Environment = Readonly<Record<string, string | undefined>>;

export function readSettings(environment: Environment): Settings {
  const count = (name: Exclude<keyof Settings, "timeZone">): number => {
    const text = environment[SETTING_VARIABLES[name]];
    if (!text) return DEFAULT_SETTINGS[name];
    if (/^[1-9]\d{0,14}$/.test(text)) return Number(text);
    throw new Refusal("bad-setting", `${SETTING_VARIABLES[name]} must be a whole number above zero, not "${text}".`);
  };
  return {
    timeZone: readTimeZone(environment[SETTING_VARIABLES.timeZone]),
    maxUnpackedBytes: count("maxUnpackedBytes"),
    maxRecords: count("maxRecords"),
    maxLineBytes: count("maxLineBytes"),
    maxPolicyRecords: count("maxPolicyRecords"),
    maxXmlDepth: count("maxXmlDepth"),
    shardRecords: count("shardRecords"),
  };
}

function readTimeZone(timeZone: string | undefined): string {
  if (!timeZone) return DEFAULT_SETTINGS.timeZone;
  try {
    return new Intl.DateTimeFormat("en-US", { timeZone }).resolvedOptions().timeZone;
  } catch (cause) {
    const message = `${SETTING_VARIABLES.timeZone} must name a time zone such as America/Chicago, not "${timeZone}".`;
    throw new Refusal("bad-setting", message, { cause });
  }
}
