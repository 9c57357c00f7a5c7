import { commonest } from "../../../collections/commonest.ts";
import { Refusal } from "../../../core/refusal.ts";
import { sniffFixedWidth } from "../../../input/fixed-width.ts";
import type { Input } from "../../../input/input.ts";
import type { Recogniser } from "../../format.ts";

const LENGTH = 400;
const LATER_LENGTH = 600;
/** Every type of record reaches its Record Number, which ends here. */
const SHORTEST = 78;
const SOUND_START = /^..[A-Z0-9]{2}\d{16}/i;
const KNOWN_TYPE = /^(?:12|20)[^|,;\t]{18}/;
const PASS_RECORD = /^[^|,;\t]{0,8}[|,;\t][^|,;\t]{0,10}[|,;\t][ "]*[PI]\d\d/i;
/** This matches a type 12 or 20 whose amounts and dates are where the 400-byte layouts have them. */
const FITS_LAYOUT = /^12.{78}\d{9}[\d{}A-R][01]\d{8}(?!\d\d)|^20.{76}(?:\d{7}.\d{26}[\d{}A-R]){4}/;
const LATER_PAYMENT = /^12.{78}\d{11}[\d{}A-R][01](?:0{8}|[01]\d[0-3]\d(?:19|20)\d\d)/;
const CROP_YEAR = /^.{16}((?:19|20)\d\d)/;
const REINSURANCE_YEAR = /^20.{47}((?:19|20)\d\d)/;

/** Says whether a line looks like a DAS record, even if either its type or its policy is damaged. */
function isRecord(text: string): boolean {
  if (!KNOWN_TYPE.test(text)) return text.length >= SHORTEST && SOUND_START.test(text);
  return (
    SOUND_START.test(text) || (text.length >= SHORTEST && /\d{3}/.test(text.slice(SHORTEST - 3)) && / {9}/.test(text))
  );
}

/** Recognises a type 12 with the twelve-digit Paid Amount of the 600-byte layout, even without its trailing blanks. */
export function isLaterPayment(text: string): boolean {
  return LATER_PAYMENT.test(text);
}

function isLaterLayout(records: readonly string[]): boolean {
  const later = records.filter((text) => isLaterPayment(text) || text.length === LATER_LENGTH);
  const fitting = records.filter((text) => FITS_LAYOUT.test(text));
  return later.length > records.length / 2 && fitting.length <= later.filter(isLaterPayment).length / 2;
}

function refuseLaterLayout(input: Input, records: readonly string[], hasLineEnds: boolean): void {
  const recut = hasLineEnds ? [] : openingLines(input, LATER_LENGTH);
  if (!isLaterLayout(recut.length > 0 && recut.slice(0, 3).every(isRecord) ? recut : records)) return;
  throw new Refusal(
    "later-version",
    "This is a DAS file of RMA's later 600-byte records, whose amounts are wider and stand in other columns. " +
      "Winnow reads only the 400-byte records of reinsurance years 1998 to 2000.",
  );
}

function openingLines(input: Input, length: number): string[] {
  return sniffFixedWidth(input, length)
    .first()
    .map(({ text }) => text);
}

/**
 * Returns the commonest Reinsurance Year of the type 20s, or else the commonest Crop Year, which is only a guess. A type 20
 * whose two years are too far apart holds a mistake, and is ignored unless there is no other record.
 */
export function yearOf(lines: readonly string[]): { year: number; isGuess: boolean } | undefined {
  const years = lines
    .filter(isRecord)
    .map((text) => ({ crop: CROP_YEAR.exec(text)?.[1], stated: REINSURANCE_YEAR.exec(text)?.[1] }));
  const sound = years.filter(({ crop, stated }) => !(Math.abs(Number(stated) - Number(crop)) > 1));
  const voters = sound.length > 0 ? sound : years;
  const stated = commonest(voters.map((each) => each.stated));
  const year = stated ?? commonest(voters.map(({ crop }) => crop));
  return year === undefined ? undefined : { year: Number(year), isGuess: stated === undefined };
}

/** The submitter is the commonest Reporting Organization among the opening records. */
export const recogniseDas: Recogniser = (input) => {
  const { shape, first } = sniffFixedWidth(input, LENGTH);
  const lines = first().map(({ text }) => text);
  const records = lines.filter(isRecord);
  if (records.length === 0 || lines.filter((line) => PASS_RECORD.test(line)).length >= records.length) return undefined;
  refuseLaterLayout(input, records, shape.lineEnd !== "");
  return {
    format: "das",
    submitter: commonest(records.map((record) => /^..([A-Z0-9]{2})/i.exec(record)?.[1]?.toUpperCase())),
    year: yearOf(records)?.year,
  };
};
