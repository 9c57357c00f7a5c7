import { P10 } from "../layouts/p10.ts";
import { type PassRule, rule } from "./rule.ts";

export const p10Rules: readonly PassRule[] = [
  rule({
    id: 1000501,
    record: P10,
    field: "policyNumber",
    source: "reading",
    cite: "P10 (provisional), field 5",
    message: "Policy Number must not be 0000000.",
    holds: (p) => p.policyNumber !== "0000000",
  }),
];
