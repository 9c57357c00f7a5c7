import { bufferSource } from "../../lib/input/source.ts";

/** For each policy, its P10 and a prepayment of $12.50, both acceptable. */
export function prepayments(aip, policies, { taxId = "", year = 2027 } = {}) {
  const records = policies.flatMap((policy) => [
    `${aip}|${year}|P10|${policy}|0004417|310|20|${taxId}`,
    `${aip}|${year}|P12|${policy}|PAY1|00|12.50|20260803|Y`,
  ]);
  return `${records.join("\n")}\n`;
}

export function policyKeys(prefix, count) {
  return Array.from({ length: count }, (_, index) => `${prefix}${index}`);
}

/** An ICE table of AIPs. With it loaded, the records of any other AIP are rejected. */
export function aipTable(...aips) {
  return `Reinsurance Year|AIP Code\n${aips.map((aip) => `2027|${aip}\n`).join("")}`;
}

export function sourceOf(content) {
  return bufferSource(Buffer.from(content));
}
