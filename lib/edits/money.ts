/** Money is whole cents in a bigint. */
export type Cents = bigint;

/** Digits with an optional leading minus and at most two decimals. */
const MONEY = /^-?(?:\d+(?:\.\d{1,2})?|\.\d{1,2})$/;

export function isMoney(text: string): boolean {
  return MONEY.test(text);
}

/** The cents in a text that `isMoney`. */
export function toCents(text: string): Cents {
  const point = text.indexOf(".");
  if (point < 0) return BigInt(text) * 100n;
  const digits = BigInt(text.slice(0, point) + text.slice(point + 1));
  return text.length - point === 2 ? digits * 10n : digits;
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
