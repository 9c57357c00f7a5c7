// This is the last guard against a Tax ID that a format has not masked. A format knows which of its fields may hold one. Here,
// nine bare digits in a record's findings may as well be a check number, a routing number or an amount, so they stay.

import type { Outcome } from "../formats/format.ts";
import type { Finding } from "../rules/finding.ts";
import { EIN_SHAPE, mask, maskKey, maskTaxIds, maskTexts, SSN_SHAPE } from "../values/mask.ts";

const SSN_OR_EIN = new RegExp(String.raw`(?<![\d-])(?:${SSN_SHAPE}|${EIN_SHAPE})(?![\d-])`, "g");

export function maskPunctuated(text: string): string {
  return text.length < 10 ? text : text.replace(SSN_OR_EIN, mask);
}

/** Returns the outcome as reports may show it. Its fragments are untouched, since they give the sender its own data back. */
export function forReports(outcome: Outcome): Outcome {
  const policy = maskKey(outcome.policy);
  if (outcome.findings.length === 0 && policy === outcome.policy) return outcome;
  // Nothing is known of an unknown line's fields, so any nine digits there may be a Tax ID.
  const hide = outcome.verdict === "?" ? maskTaxIds : maskPunctuated;
  const text = (value: string | undefined): string | undefined => value && hide(value);
  const findings = outcome.findings.map((finding): Finding => {
    const { detail, received, expected, working } = finding;
    if (working === undefined && [detail, received, expected].every((value) => text(value) === value)) return finding;
    return { ...finding, ...maskTexts({ detail, received, expected, working }, hide) } as Finding;
  });
  const excerpt: Outcome["excerpt"] =
    outcome.excerpt &&
    ((finding) => {
      const original = outcome.findings[findings.indexOf(finding)] ?? finding;
      return maskTexts(outcome.excerpt?.(original) ?? { text: "" }, hide);
    });
  return { ...outcome, type: hide(outcome.type), policy, findings, excerpt };
}
