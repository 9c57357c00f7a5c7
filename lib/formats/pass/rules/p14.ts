import { COUNTIES } from "../../../lookups/rma-tables.ts";
import { P14 } from "../layouts/p14.ts";
import { type PassRule, rule } from "./rule.ts";

export const p14Rules: readonly PassRule[] = [
  rule({
    id: 1400701,
    record: P14,
    field: "countyCode",
    source: "reading",
    cite: "P14 (provisional), field 7",
    scope: "policy",
    message: "Location County Code must be a county of the P10's state, in the County table (A00440).",
    holds: ({ countyCode = "" }, { producer, batch }) => {
      const state = producer?.stateCode;
      if (state === undefined) return producer?.lacking("stateCode") ?? true;
      return batch.tables.in(COUNTIES).hasRow([state, countyCode]);
    },
    evidence: (_, { producer }) => ({ detail: `The state is ${producer?.stateCode}.` }),
  }),
];
