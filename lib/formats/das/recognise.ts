import { sniffFixedWidth } from "../../input/fixed-width.ts";
import type { Recogniser } from "../format.ts";

const LENGTH = 400;
/** Every type of record reaches its Record Number, which ends here. */
const SHORTEST = 78;
const SOUND_START = /^..[A-Z0-9]{2}\d{16}/i;
const KNOWN_TYPE = /^(?:12|20)[^|,;\t]{18}/;
const PASS_RECORD = /^[^|,;\t]{0,8}[|,;\t][^|,;\t]{0,10}[|,;\t][ "]*[PI]\d\d/i;

/** Either its type or its policy may be damaged. */
function isRecord(text: string): boolean {
  if (!KNOWN_TYPE.test(text)) return text.length >= SHORTEST && SOUND_START.test(text);
  return (
    SOUND_START.test(text) || (text.length >= SHORTEST && /\d{3}/.test(text.slice(SHORTEST - 3)) && / {9}/.test(text))
  );
}

/** The submitter is the first Reporting Organization. The year is the first type 20's, or else the first Crop Year. */
export const recogniseDas: Recogniser = (input) => {
  const lines = sniffFixedWidth(input, LENGTH)
    .first()
    .map(({ text }) => text);
  const records = lines.filter(isRecord);
  if (records.length === 0 || lines.filter((line) => PASS_RECORD.test(line)).length >= records.length) return undefined;
  const first = (pattern: RegExp): string | undefined =>
    records.find((record) => pattern.test(record))?.match(pattern)?.[1];
  const year = first(/^20.{47}((?:19|20)\d\d)/) ?? first(/^.{16}((?:19|20)\d\d)/);
  return {
    format: "das",
    submitter: first(/^..([A-Z0-9]{2})/i)?.toUpperCase(),
    year: year === undefined ? undefined : Number(year),
  };
};
