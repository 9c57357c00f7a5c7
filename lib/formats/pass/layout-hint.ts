import { counted, grouped } from "../../values/words.ts";
import type { FindingCounts, LayoutHint, Totals, TypeCounts } from "../format.ts";
import { HEADER_FIELDS } from "./layouts/layout.ts";
import type { RecordType } from "./layouts/record-type.ts";
import { PROVISIONAL } from "./provisional.ts";
import type { PassBatch } from "./rules/batch.ts";

/** A few records of the layout's own width are more likely to be wrong than the layout is. */
const FEWEST_RECORDS = 10;
/** A Rule ID ends with this where the rule is that a record has no more fields than its layout. */
const NO_EXTRA_FIELDS = 51;
const CLAIM_BALANCE = 2000901;

/** Names the provisional record types of which most records failed in a way that a wrong layout would explain. */
export function layoutHint(batch: PassBatch, totals: Totals, findings: FindingCounts): LayoutHint | undefined {
  const isMost = (count: number, of: number): boolean => 2 * count > of;
  const claims = totals.get("P20")?.submitted ?? 0;
  const isSuspect = (type: RecordType, { submitted, accepted }: TypeCounts): boolean => {
    const isWider = type.code in batch.carriedWidths;
    if (type.added || !PROVISIONAL.includes(type.code) || !isMost(submitted - accepted, submitted)) return false;
    if (submitted < FEWEST_RECORDS && !isWider) return false;
    // An amount that is read from the wrong column may be well formed. Then it is the P20 that fails.
    const isUnbalanced = type.isIndemnity && isMost(findings.get(CLAIM_BALANCE) ?? 0, claims);
    return isUnbalanced || isMost(fieldErrors(type, findings), submitted);
  };

  const suspects = [...totals].filter(([code, counts]) => {
    const type = batch.types.get(code);
    return type !== undefined && isSuspect(type, counts);
  });
  if (suspects.length === 0) return undefined;
  const failures = suspects.map(
    ([code, { submitted, accepted }]) => `${grouped(submitted - accepted)} of ${counted(submitted, `${code} record`)}`,
  );
  const [layouts, them] =
    suspects.length === 1 ? ["layout for that type is", "it"] : ["layouts for those types are", "them"];
  return {
    recordTypes: suspects.map(([code]) => code),
    message:
      `The layout is probably not yours: ${failures.join(", ").replace(/, (?!.*, )/, " and ")} failed, and Winnow's ${layouts} provisional. ` +
      `Before you mend any record, run "winnow layout infer FILE --out DIR" to learn ${them} from your batch. ` +
      `Then give check "--reference DIR", or run "winnow reference load DIR" before submit.`,
  };
}

/** Counts a type's own errors in the fields after its header. A record that fell with another has none. */
function fieldErrors({ rules }: RecordType, findings: FindingCounts): number {
  let errors = 0;
  for (const { id, field, severity, consequence } of rules.values()) {
    const isOfLayout = field === undefined ? id % 100 === NO_EXTRA_FIELDS : field.number > HEADER_FIELDS;
    if (isOfLayout && severity === "error" && !consequence) errors += findings.get(id) ?? 0;
  }
  return errors;
}
