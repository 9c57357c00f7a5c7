import { endOfDigits } from "./digits.ts";

/** Money is whole cents in a bigint. */
export type Cents = bigint;

/** With two more digits for the cents, an amount of this many digits stays below 2^53. */
const MOST_SHORT_DIGITS = 13;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;

/** An amount is digits, with an optional leading minus and at most two decimals. */
export function isMoney(text: string): boolean {
  if (text === "") return false;
  const start = text.charCodeAt(0) === MINUS ? 1 : 0;
  const point = endOfDigits(text, start);
  if (point === text.length) return point > start;
  const decimals = text.length - point - 1;
  return (
    text.charCodeAt(point) === POINT &&
    (decimals === 1 || decimals === 2) &&
    endOfDigits(text, point + 1) === text.length
  );
}

/** Returns the cents in a text that passes `isMoney`. */
export function toCents(text: string): Cents {
  if (text.length > MOST_SHORT_DIGITS) {
    const [dollars, cents = ""] = text.split(".");
    return BigInt(dollars + cents.padEnd(2, "0"));
  }
  // These are whole cents, with too few digits for a number to round. Parsing a bigint takes several times as long.
  let sign = 1;
  let scale = 100;
  let digits = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === MINUS) sign = -1;
    else if (code === POINT) scale = text.length - index === 2 ? 10 : 1;
    else digits = digits * 10 + code - ZERO;
  }
  const cents = sign * digits * scale;
  // A 32-bit integer becomes a bigint without a call out of JavaScript.
  return (cents | 0) === cents ? BigInt(cents | 0) : BigInt(cents);
}

/** Writes cents as `-1234.50`. */
export function formatCents(cents: Cents): string {
  const digits = (cents < 0n ? -cents : cents).toString().padStart(3, "0");
  return `${cents < 0n ? "-" : ""}${digits.slice(0, -2)}.${digits.slice(-2)}`;
}

/** Turns `-1234.50` into `-$1,234.50`, for people to read. */
export function formatDollars(amount: string): string {
  return amount.replace(/\B(?=(\d{3})+\.)/g, ",").replace(/^-?/, "$&$$");
}
