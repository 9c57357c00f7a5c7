import type { Finding } from "../../rules/finding.ts";
import { EIN_SHAPE, mask, maskTaxIds, SSN_SHAPE } from "../../values/mask.ts";

/** Both formats fill their numbers with zeros, and no Tax ID starts with three of them. */
const NINE_DIGITS = /(?<!\d)(?!000)\d{9}(?!\d)/g;
const PUNCTUATED = new RegExp(`${SSN_SHAPE}|(?!00)${EIN_SHAPE}`, "g");

/** Masks Tax IDs that are written with separators, which no number of a layout is. It keeps the length. */
export function maskPunctuated(text: string): string {
  return text.replace(PUNCTUATED, mask);
}

/** Masks what may be a Tax ID in a field that should hold something else. It keeps the length. */
export function maskValue(text: string): string {
  return text.length < 9 ? text : maskPunctuated(text).replace(NINE_DIGITS, mask);
}

/** Masks text that no layout describes, where a Tax ID may run into the digits beside it. It keeps the length. */
export function maskUndescribed(text: string): string {
  return maskTaxIds(maskPunctuated(text)).replace(/\d{9,}/g, (digits) =>
    Number(digits) === 0 ? digits : mask(digits),
  );
}

/** This matches nine or more digits after any zero fill, unless they are the dollars of an amount. */
const LONG_RUN = /(?<!\d)0*[1-9]\d{8,}(?!\d|\.\d\d(?!\d))/g;

/** Masks a value as it was sent, in which a Tax ID may also have run into the digits beside it. */
export const maskReceived = (text: string): string => maskValue(text).replace(LONG_RUN, mask);

/** Masks a finding for reports. A hint that was worked out from a masked value would reveal it, and is dropped. */
export function maskFinding(finding: Finding): Finding {
  const received = finding.received && maskReceived(finding.received);
  const digits = received === finding.received ? undefined : finding.received?.replace(/\D/g, "").slice(0, 6);
  const reveals = digits !== undefined && finding.expected?.replace(/\D/g, "").includes(digits);
  return {
    ...finding,
    received,
    expected: reveals ? undefined : finding.expected,
    detail: finding.detail && maskValue(finding.detail),
  };
}
