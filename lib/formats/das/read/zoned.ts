import type { Evidence } from "../../../rules/evidence.ts";
import { type Cents, isMoney, toCents } from "../../../values/money.ts";

/* In zoned decimal the last character is both the last digit and the sign. These are 0 to 9. */
const POSITIVE = "{ABCDEFGHI";
const NEGATIVE = "}JKLMNOPQR";
const ZONED = /^\d{9}[\d{}A-R]$/;
const DIGITS = 10;

export function isZoned(text: string): boolean {
  return ZONED.test(text);
}

/** Returns the cents in a text that passes `isZoned`. */
export function readZoned(text: string): Cents {
  const last = text.slice(-1);
  const negative = NEGATIVE.indexOf(last);
  if (negative >= 0) return -BigInt(text.slice(0, -1) + negative);
  const positive = POSITIVE.indexOf(last);
  return BigInt(positive >= 0 ? text.slice(0, -1) + positive : text);
}

/** Writes cents as a zoned decimal. The result is longer than its field if the amount is too large. */
export function writeZoned(cents: Cents): string {
  const digits = (cents < 0n ? -cents : cents).toString().padStart(DIGITS, "0");
  return digits.slice(0, -1) + (cents < 0n ? NEGATIVE : POSITIVE).charAt(Number(digits.slice(-1)));
}

/** Says why a text is not zoned decimal, and what was probably meant. */
export function zonedEvidence(text: string): Evidence {
  const meant = (detail: string, cents: Cents): Evidence => ({ detail, expected: writeZoned(cents) });
  const plain = text.replace(/[\s$,+]/g, "").replace(/^(.+)-$/, "-$1");
  if (plain === "") return meant("It is blank, and zero is written out.", 0n);
  if (plain.includes(".") && isMoney(plain)) return meant("The decimal point is implied, not written.", toCents(plain));
  if (/^-?\d+$/.test(plain))
    return meant("It is filled with zeros, and its last character carries the sign.", BigInt(plain));
  // The ASCII compilers of COBOL mark a negative last digit with p to y.
  if (/^\d{9}[p-y]$/.test(text))
    return meant("Its sign is an ASCII compiler's.", -BigInt(text.slice(0, -1) + "pqrstuvwxy".indexOf(text.slice(-1))));
  const capitals = text.toUpperCase().replaceAll(" ", "0");
  return isZoned(capitals) ? { detail: "It takes leading zeros, and a sign in capitals.", expected: capitals } : {};
}
