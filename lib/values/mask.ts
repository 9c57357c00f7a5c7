const SHOWN = 4;

/** A Tax ID or account number with all but its last four characters hidden; a short one is hidden whole. */
export function mask(value: string): string {
  return value.length < SHOWN * 2 ? "*".repeat(value.length) : "*".repeat(value.length - SHOWN) + value.slice(-SHOWN);
}

const TAX_ID = /(?<!\d)(?:\d{3}[- ]\d{2}[- ]\d{4}|\d{2}-\d{7}|\d{9})(?!\d)/g;

/** Masks whatever is shaped like a Tax ID, for text in which one may have slipped out of its field. Keeps its length. */
export function maskTaxIds(text: string): string {
  return text.length < 9 ? text : text.replace(TAX_ID, mask);
}

const TAX_ID_BUT_AMOUNT = new RegExp(`${TAX_ID.source}(?!\\.\\d\\d(?!\\d))`, "g");

/** The same, but nine digits that are followed by cents stay. */
export function maskTaxIdsButAmounts(text: string): string {
  return text.length < 9 ? text : text.replace(TAX_ID_BUT_AMOUNT, mask);
}

const SSN = /(?<![\w-])\d{3}[- ]\d{2}[- ]\d{4}(?![\w-])/g;

/** A policy's key may well look like an EIN, as a state and a policy number do. */
export function maskKey(key: string): string {
  return key.length < 11 ? key : key.replace(SSN, mask);
}

/** A copy of plain data with `hide` applied to every text in it. */
export function maskTexts<T>(value: T, hide: (text: string) => string): T {
  if (typeof value === "string") return hide(value) as T;
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => maskTexts(item, hide)) as T;
  const copy = { ...value };
  for (const name in copy) copy[name] = maskTexts(copy[name], hide);
  return copy;
}
