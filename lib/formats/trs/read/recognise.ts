import { Refusal } from "../../../core/refusal.ts";
import { sniffXmlRoot } from "../../../input/xml-head.ts";
import type { Recogniser } from "../../format.ts";

/** Collections have no reinsurance year, and a voucher may be reported again at any time: all share one lane. */
export const TRS_LANE = { submitter: "TRS", year: 9999 } as const;

const EDAS_SECTION = /<(?:[\w.-]+:)?POLICY[\s>/]/i;

export const recogniseTrs: Recogniser = (input) => {
  const { name: root, namespace } = sniffXmlRoot(input.headText) ?? {};
  if (root === "CollRpt") {
    throw new Refusal(
      "unsupported-version",
      "This is a Collections Information Repository extract of schema 5 (CIR 5, root CollRpt). " +
        "Winnow reads TRS extracts of schema 4.3, whose root is Transmission.",
    );
  }
  // The root of an eDAS document may have any name, this one included.
  const isEdas = namespace?.startsWith("urn:us:gov:treas") !== true && EDAS_SECTION.test(input.headText);
  return root === "Transmission" && !isEdas ? { format: "trs", ...TRS_LANE, agency: true } : undefined;
};
