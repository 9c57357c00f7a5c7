import { sniffXmlRoot } from "../../input/xml-head.ts";
import type { Recogniser } from "../format.ts";

const SECTION = /<(?:[\w.-]{1,40}:)?(?:POLICY|PAYMENT|DISBURSEMENT)[\s/>]/i;
const COMMENT = /<!--[\s\S]*?(?:-->|$)/g;
/** Each as an element or as an attribute. */
const PROVIDER = /[<:\s]APPROVED_INS_PROVIDER\s*(?:>(?:\s*<!\[CDATA\[)?|=\s*["'])\s*([A-Z0-9]{2})\s*[<"'\]]/i;
const YEAR = /[<:\s]REINSURANCE_YEAR\s*(?:>(?:\s*<!\[CDATA\[)?|=\s*["'])\s*((?:19|20)\d\d)\s*[<"'\]]/i;

/** XML with any root. The submitter and year are the first of each that is well formed. */
export const recogniseEdas: Recogniser = ({ headText }) => {
  if (sniffXmlRoot(headText) === undefined) return undefined;
  const text = headText.replace(COMMENT, "");
  if (!SECTION.test(text)) return undefined;
  const year = YEAR.exec(text)?.[1];
  return {
    format: "edas",
    submitter: PROVIDER.exec(text)?.[1]?.toUpperCase(),
    year: year === undefined ? undefined : Number(year),
  };
};
