const SHOWN = 4;

/** A Tax ID or account number with all but its last four characters hidden; a short one is hidden whole. */
export function mask(value: string): string {
  return value.length < SHOWN * 2 ? "*".repeat(value.length) : "*".repeat(value.length - SHOWN) + value.slice(-SHOWN);
}

/** Word processors and spreadsheets turn a hyphen into any of these. */
const DASH = String.raw`[-\u00ad\u2010-\u2015\u2212\ufe58\ufe63\uff0d]`;
const GAP = String.raw`(?:${DASH}|[ \u00a0\u2009\u202f])`;

/** The patterns of Tax IDs with separators. A single point is left out, since it makes a decimal number. */
export const SSN_SHAPE = String.raw`(?:\d{3}${GAP}\d{2}${GAP}\d{4}|\d{3}\.\d{2}\.\d{4})`;
export const EIN_SHAPE = String.raw`\d{2}${DASH}\d{7}`;

const TAX_ID = new RegExp(String.raw`(?<!\d)(?:${SSN_SHAPE}|${EIN_SHAPE}|\d{9})(?!\d)`, "g");

/** Masks whatever is shaped like a Tax ID, for text in which one may have slipped out of its field. Keeps its length. */
export function maskTaxIds(text: string): string {
  return text.length < 9 ? text : text.replace(TAX_ID, mask);
}

const TAX_ID_BUT_AMOUNT = new RegExp(`${TAX_ID.source}(?!\\.\\d\\d(?!\\d))`, "g");

/** The same, but nine digits that are followed by cents stay. */
export function maskTaxIdsButAmounts(text: string): string {
  return text.length < 9 ? text : text.replace(TAX_ID_BUT_AMOUNT, mask);
}

const ANY_GAP = String.raw`(?:${GAP}|\.)`;
const BURIED_TAX_ID = new RegExp(
  String.raw`\d{3,}${ANY_GAP}\d{2}${ANY_GAP}\d{4,}|\d{2,}${DASH}\d{7,}|\d{9,}|(?<![:\d])\d{2}\.\d{7}(?!\d)|(?<!\d)\d{3},\d{3},\d{3}(?![\d,.])`,
  "g",
);
/** These digits hold no Tax ID: a short number filled with zeros, the decimals of a float, and a date with its time. */
const HARMLESS = /^(?:0*\d{0,6}|\d{0,2}(?:0{7,}|9{7,})\d{0,3}|(?:19|20)\d\d[01]\d[0-3]\d[0-2]\d[0-5]\d[0-5]\d)$/;

/**
 * Masks a value that does not fit its field. A lost delimiter may have joined a Tax ID to its neighbour, so every run of nine
 * or more digits is masked, and so is a Tax ID with separators that touches other digits. It keeps the length.
 */
export function maskMalformed(text: string): string {
  if (text.length < 9) return text;
  return maskTaxIds(text).replace(BURIED_TAX_ID, (found) =>
    HARMLESS.test(found.replace(/\D/g, "")) ? found : mask(found),
  );
}

const SSN = new RegExp(String.raw`(?<![\w-])${SSN_SHAPE}(?![\w-])`, "g");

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
