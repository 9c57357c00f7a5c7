import { Refusal } from "../../../core/refusal.ts";
import { sniffFixedWidth } from "../../../input/fixed-width.ts";
import type { Recogniser } from "../../format.ts";

export const RECORD_LENGTH = 850;
/** Every SRF file goes in one lane, so that schedule numbers and check serials stay unique across years. */
const SRF_LANE = { submitter: "SRF", year: 9999 } as const;

const RECORDS_SEEN = 40;
/** An AIP Code may be DC or FH too, and a delimiter follows it. */
const RECORD_CODE = /^(?:F[HT]|B[NCWIAT]|D[NCWIAXTP])(?! *[|,;\t])/;
const PASS_RECORD = /[|,;\t][ "]*[PI]\d\d[A-Z]?[ "]*(?:[|,;\t]|$)/i;
const FILE_HEADER = /^FH.{40}\d\.\d/;
const LATER_VERSION = /^FH.{40}(2\.0\.[1-9]|2\.[1-9]|20[1-9])/;

/** These match the File Header and File Trailer of Treasury's Standard Payment Request, which also has 850 positions. */
const REQUEST_HEADER = /^H [^|]{40}\d{3}[^|]*$/;
const REQUEST_TRAILER = /^E \d{54}\s*$/;

function refusePaymentRequest(records: readonly string[]): void {
  const [first = ""] = records;
  if (!REQUEST_HEADER.test(first) && !records.some((text) => REQUEST_TRAILER.test(text))) return;
  throw new Refusal(
    "unknown-format",
    "This is a PAM Standard Payment Request (SPR), which asks Treasury to make payments. Winnow does not read that " +
      "format. It reads the Standard Reporting Format (SRF), which reports payments that an agency has made.",
  );
}

export const recogniseSrf: Recogniser = (input) => {
  const records = sniffFixedWidth(input, RECORD_LENGTH)
    .first(RECORDS_SEEN)
    .map(({ text }) => text);
  const [first = ""] = records;
  const others = records.filter((text) => !RECORD_CODE.test(text));
  const known = records.length - others.length;
  const mostAreKnown = known > others.length && (known > 1 || first.length === RECORD_LENGTH);
  if (!(FILE_HEADER.test(first) && RECORD_CODE.test(first)) && !mostAreKnown) {
    refusePaymentRequest(records);
    return undefined;
  }
  if (first.length !== RECORD_LENGTH && others.some((text) => PASS_RECORD.test(text))) return undefined;

  const [, version] = LATER_VERSION.exec(first) ?? [];
  if (version !== undefined)
    throw new Refusal(
      "later-version",
      `This is a Standard Reporting Format file of version ${version.replace(/^20/, "2.0.")}. Winnow reads only SRF 2.0.`,
    );
  return { format: "srf", ...SRF_LANE, agency: true };
};
