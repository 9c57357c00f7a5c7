import { Refusal } from "../../edits/refusal.ts";
import { sniffXmlRoot } from "../../input/xml-head.ts";
import type { Recogniser } from "../format.ts";

/** Collections have no reinsurance year, and a voucher may be reported again at any time: all share one lane. */
export const TRS_LANE = { submitter: "TRS", year: 9999 } as const;

export const recogniseTrs: Recogniser = (input) => {
  const root = sniffXmlRoot(input.headText)?.name;
  if (root === "CollRpt") {
    throw new Refusal(
      "unsupported-version",
      "This is a Collections Information Repository extract of schema 5 (CIR 5, root CollRpt). " +
        "Winnow reads TRS extracts of schema 4.3, whose root is Transmission.",
    );
  }
  return root === "Transmission" ? { format: "trs", ...TRS_LANE, agency: true } : undefined;
};
