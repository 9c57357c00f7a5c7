// A program in plain JavaScript may pass anything. Each option is read as the command reads it, or refused by name.
import { inspect } from "node:util";
import { Refusal } from "../core/refusal.ts";
import { DEFAULT_SETTINGS, readSettings, SETTING_VARIABLES, type Settings } from "../core/settings.ts";
import { instantOf } from "../values/dates.ts";

export const AIP_CODE = /^[A-Z0-9]{2}$/i;
export const YEAR = /^[1-9]\d{3}$/;

const isAbsent = (value: unknown): value is null | undefined => value === undefined || value === null;
const textOf = (value: unknown): string => (typeof value === "string" || typeof value === "number" ? `${value}` : "");

function wrong(name: string, wanted: string, value: unknown): Refusal {
  const code = name.startsWith("settings") ? "bad-setting" : "bad-option";
  return new Refusal(code, `${name} takes ${wanted}, not ${inspect(value)}.`);
}

export function readAip(value: unknown): string | undefined {
  if (isAbsent(value)) return undefined;
  if (AIP_CODE.test(textOf(value))) return textOf(value).toUpperCase();
  throw wrong("aip", "an AIP Code of two letters or digits, such as ZZ", value);
}

export function readYear(value: unknown): number | undefined {
  if (isAbsent(value)) return undefined;
  if (YEAR.test(textOf(value))) return Number(value);
  throw wrong("year", "four digits, such as 2027", value);
}

export function readPath(name: string, value: unknown): string | undefined {
  if (isAbsent(value)) return undefined;
  if (typeof value === "string") return value;
  throw wrong(name, "the path of a folder", value);
}

/** Returns the received time in ISO 8601, in UTC. `name` is the option's name as the caller knows it. */
export function readReceived(name: string, value: unknown, { timeZone }: Settings): string {
  if (isAbsent(value)) return new Date().toISOString();
  const text = value instanceof Date ? value.toJSON() : value;
  const instant = typeof text === "string" ? instantOf(text, timeZone) : undefined;
  if (instant !== undefined) return instant;
  throw wrong(name, "an ISO 8601 date or time, such as 2026-09-01T08:00:00-05:00", value);
}

export function readGivenSettings(given: unknown): Settings {
  if (isAbsent(given)) return DEFAULT_SETTINGS;
  if (typeof given !== "object") throw wrong("settings", "an object", given);
  const read = Object.entries(given).flatMap(([name, value]) =>
    isAbsent(value) ? [] : [[name, readSetting(name, value)]],
  );
  return { ...DEFAULT_SETTINGS, ...Object.fromEntries(read) };
}

function isSetting(name: string): name is keyof Settings {
  return Object.hasOwn(DEFAULT_SETTINGS, name);
}

function readSetting(name: string, value: unknown): string | number {
  if (!isSetting(name)) {
    const known = Object.keys(DEFAULT_SETTINGS).join(", ");
    throw new Refusal("bad-setting", `There is no setting ${name}. The settings are ${known}.`);
  }
  // A program may lift a limit with Infinity, or with a number too long for a variable.
  if (name !== "timeZone" && typeof value === "number" && value > 0 && Math.floor(value) === value) return value;
  try {
    return readSettings({ [SETTING_VARIABLES[name]]: String(value) })[name];
  } catch {
    const wanted = name === "timeZone" ? "a time zone such as America/Chicago" : "a whole number above zero";
    throw wrong(`settings.${name}`, wanted, value);
  }
}
