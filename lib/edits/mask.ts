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
