import type { Finding } from "../../../rules/finding.ts";
import { mask, maskKey, maskMalformed, maskTaxIds, maskTaxIdsButAmounts, maskTexts } from "../../../values/mask.ts";
import { LAYOUTS } from "../layouts/index.ts";
import type { StoredRecord } from "../ledger/stored.ts";
import type { PassRecord } from "../read/record.ts";

/** Masks each malformed value of the record wherever a text quotes it. */
export function maskQuoted(text: string, record: PassRecord): string {
  if (text.length < 9) return text;
  let masked = text;
  for (const { index, type } of record.type.inputs) {
    const cell = record.cells[index] ?? "";
    if (cell.length >= 9 && masked.includes(cell) && !type.fits(cell))
      masked = masked.replaceAll(cell, () => maskMalformed(cell));
  }
  return masked;
}

/** A finding may quote any field, so whatever is shaped like a Tax ID in it is masked, unless it is an amount. */
export function maskFinding(finding: Finding, record: PassRecord): Finding {
  const { rule, field, detail, received, expected, difference, causeLine, working } = finding;
  const hide = <T>(value: T): T => maskTexts(value, (text) => maskTaxIdsButAmounts(maskQuoted(text, record)));
  return {
    rule,
    field,
    detail: hide(detail),
    received: hide(received),
    expected: hide(expected),
    difference,
    causeLine,
    working: hide(working),
  };
}

/** Returns a stored record masked for display. Its own keys, amount and check number stay, since users need them. */
export function shownText({ type, key, text, amount, values, carried }: StoredRecord): string {
  const layout = LAYOUTS.find(({ code }) => code === type);
  const width = layout && Object.values(layout.fields).filter(({ output }) => !output).length;
  const runs = carried ?? (width === undefined ? [] : [[width, Number.POSITIVE_INFINITY] as const]);
  const shown = (cell: string, index: number): string => {
    if (runs.some(([start, end]) => index >= start && index < end)) return mask(cell);
    if (index === 3 || cell === key) return maskKey(cell);
    const isAmount = amount !== undefined && [cell, `${cell}.00`, `${cell}0`].includes(amount);
    return isAmount || cell === values?.escrowCheckNumber ? cell : maskTaxIds(cell);
  };
  return text.split("|").map(shown).join("|");
}
