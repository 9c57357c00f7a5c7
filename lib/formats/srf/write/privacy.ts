import type { Finding } from "../../../rules/finding.ts";
import { mask, maskTaxIds } from "../../../values/mask.ts";
import type { Field, Layout } from "../layouts/layout.ts";
import { DETAIL, PARTY } from "../layouts/layouts.ts";
import { AMOUNT } from "../layouts/values.ts";

/* A Tax ID may be in any field, so whatever has its shape is masked in all that is shown, routing numbers included. */

const ZERO_FILLED_TAX_ID = /(?<=^0+)[1-9]\d{8}$/;

/** Masks a record, up to its filler, for display. The text keeps its length. */
export function maskRecord(layout: Layout, sent: string): string {
  // The first pass finds a Tax ID that lies across two fields. The last finds one that touches another field's digits.
  let text = maskTaxIds(sent);
  // The record may bear the wrong code, so the places of a TIN and a PayeeIdentifier are masked in other records too.
  text = within(text, PARTY.field.tin, maskTaxIds);
  if (sent.startsWith("D") && layout !== DETAIL)
    text = within(text, DETAIL.field.payeeIdentifier, (value) => value.replace(/\d{8,}/, mask));
  for (const field of layout.fields)
    text = within(text, field, (value) =>
      maskValue(field, field.sensitive ? sent.slice(field.start, field.end) : value),
    );
  return text;
}

/** Masks a field's text for display. The text may be trimmed or not. */
export function maskValue(field: Field, text: string): string {
  const value = text.trim();
  if (field.sensitive) return text.replace(value, () => mask(value));
  return maskTaxIds(field.type === "N" && field.values !== AMOUNT ? text.replace(ZERO_FILLED_TAX_ID, mask) : text);
}

function within(text: string, { start, end }: Field, change: (value: string) => string): string {
  return text.slice(0, start) + change(text.slice(start, end)) + text.slice(end);
}

/** An amount of a hundred million dollars has nine digits too, and must stay readable. */
const maskUnlessDollars = (text: string | undefined): string | undefined =>
  text === undefined || /^-?\d+\.\d\d$/.test(text) ? text : maskTaxIds(text);

export function maskFinding(finding: Finding): Finding {
  const { received, expected, detail } = finding;
  if (finding.rule.consequence) return finding;
  return {
    ...finding,
    received: maskUnlessDollars(received),
    expected: maskUnlessDollars(expected),
    detail: maskUnlessDollars(detail),
  };
}
