import type { Evidence } from "../../../rules/evidence.ts";
import { codeHint, evidenceOf, numberHint } from "../../../rules/likely-cause.ts";
import { type Cents, isMoney, toCents } from "../../../values/money.ts";
import { dateEvidence, readDate } from "../../legacy/dates.ts";
import type { Tag } from "./tags.ts";

/** This holds a section's values as text, by tag name. A tag with no data is absent. */
export type TagValues = Readonly<Record<string, string>>;

const DIGITS = /^\d+$/;
const MOST_CENTS = 999_999_999_999n;

/** Returns undefined for a text that is not an amount. */
export function readAmount(text: string | undefined): Cents | undefined {
  const plain = text?.replace(/^\+(?!-)/, "") ?? "";
  if (plain.length > 20 || !isMoney(plain)) return undefined;
  const cents = toCents(plain);
  return cents > MOST_CENTS || cents < -MOST_CENTS ? undefined : cents;
}

export function fitsPicture({ kind, size }: Tag, text: string): boolean {
  if (text.length > size) return false;
  if (kind === "amount") return readAmount(text) !== undefined;
  if (kind === "date") return readDate(text, "/") !== undefined;
  return kind === "code" || DIGITS.test(text);
}

export function pictureInWords({ kind, size }: Tag): string {
  if (kind === "amount") return "an amount of at most 13 characters: up to ten digits, two decimals and perhaps a sign";
  if (kind === "date") return "a valid date as MM/DD/YYYY";
  return size === 1 ? "one digit" : `a number of at most ${size} digits`;
}

export function pictureEvidence({ kind, size }: Tag, text: string): Evidence | undefined {
  if (kind === "date") return dateEvidence(text, "/");
  const hint = kind === "amount" ? numberHint(text, false) : codeHint(text, size);
  // The hint about quotes is for delimited files.
  return /^[="']/.test(text) ? undefined : evidenceOf(hint);
}

/** Normalises a value, so that `1` and `001` are the same record, and `5` and `5.00` are the same amount. */
export function canonical({ kind, size }: Tag, text = ""): string {
  if (kind === "amount") return `${readAmount(text) ?? text}`;
  return kind === "number" && DIGITS.test(text) ? text.padStart(size, "0") : text;
}
