/** Money is whole cents in a bigint. */
export type Cents = bigint;

/** Digits with an optional leading minus and at most two decimals. */
const MONEY = /^-?(?:\d+(?:\.\d{1,2})?|\.\d{1,2})$/;

/** With two more for the cents, they stay below 2^53. */
const MOST_SHORT_DIGITS = 13;
const MINUS = 0x2d;
const ZERO = 0x30;

export function isMoney(text: string): boolean {
  return MONEY.test(text);
}

/** The cents in a text that `isMoney`. */
export function toCents(text: string): Cents {
  const point = text.indexOf(".");
  const scale = point < 0 ? 100 : text.length - point === 2 ? 10 : 1;
  if (text.length > MOST_SHORT_DIGITS) return BigInt(text.replace(".", "")) * BigInt(scale);
  // Whole cents, and too few digits to be rounded. Parsing them as a bigint takes three times as long.
  const negative = text.charCodeAt(0) === MINUS;
  let digits = 0;
  for (let index = negative ? 1 : 0; index < text.length; index++)
    if (index !== point) digits = digits * 10 + text.charCodeAt(index) - ZERO;
  return BigInt(negative ? -digits * scale : digits * scale);
}

/** `-1234.50` */
export function formatCents(cents: Cents): string {
  const digits = (cents < 0n ? -cents : cents).toString().padStart(3, "0");
  return `${cents < 0n ? "-" : ""}${digits.slice(0, -2)}.${digits.slice(-2)}`;
}

/** `-$1,234.50` from `-1234.50`, for people. */
export function formatDollars(amount: string): string {
  return amount.replace(/\B(?=(\d{3})+\.)/g, ",").replace(/^-?/, "$&$$");
}
