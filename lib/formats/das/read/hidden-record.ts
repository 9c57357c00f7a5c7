import type { Evidence } from "../../../rules/evidence.ts";
import { HEADER, PAYMENT, RECORD_LENGTH, TYPE_12 } from "../layouts/layout.ts";

/** A record's type and policy fill this many columns. */
export const HEADER_LENGTH = HEADER.cropYear.begin + HEADER.cropYear.size - 1;

/** This pattern is only a lookahead, so that its matches may overlap. */
const HEADER_AHEAD = /(?=\d\d([A-Z0-9]{2})\d{12}(?:19|20)\d\d(.{0,8}))/gis;
/** A generated type 12 names its parent's policy right after a sequence number, and the two look like a record's start. */
const PARENT_AT = PAYMENT.parentContract.begin - 1 - HEADER.recordType.size;
/** Most lines have no policy after their own, and this finds that out quickly. */
const MAY_HOLD_POLICY = /.\d\d(?:[A-Z][A-Z0-9]|\d[A-Z])\d{16}/is;

/**
 * Returns the offset at which another record starts within a line. A total's code, check number and date look like a policy
 * too, so a start must have two letters for its Reporting Organization, or else be followed by a blank Key Reserve.
 */
export function hiddenRecordAt(line: string): number | undefined {
  if (line.length <= RECORD_LENGTH && !MAY_HOLD_POLICY.test(line)) return undefined;
  for (const { index, 1: organization = "", 2: reserve = "" } of line.matchAll(HEADER_AHEAD)) {
    if (index === 0 || (index === PARENT_AT && line.startsWith(TYPE_12.code))) continue;
    const letters = organization.replace(/\d/g, "").length;
    if (letters === 2 || (reserve.trim() === "" && (letters === 1 || index >= RECORD_LENGTH))) return index;
  }
  return undefined;
}

export function hiddenRecordEvidence(line: string, at: number): Evidence {
  const [type, policy] = [line.slice(at, at + 2), line.slice(at + 2, at + HEADER_LENGTH)];
  return {
    detail:
      `Another record, a type ${type} of policy ${policy}, starts at column ${at + 1}. ` +
      "It was not judged and is in no count. A line end was lost, or a record was cut short: mend that, and send both again.",
  };
}
