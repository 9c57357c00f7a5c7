import type { Batch } from "../../contract/resources.ts";
import type { Caller } from "./caller.ts";

export const AN_OPERATOR = "an operator";

/** Hides a failure's cause and an operator's ARN from an AIP, since they name the deployment's own resources and people. */
export function shownTo(caller: Caller, batch: Batch): Batch {
  if (caller.aip === undefined) return batch;
  const failure = batch.failure && "Winnow failed, through no fault of the file. An operator will replay the batch.";
  return { ...batch, failure, abandoned: batch.abandoned && { ...batch.abandoned, by: AN_OPERATOR } };
}
