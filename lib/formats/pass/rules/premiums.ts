import { P16 } from "../layouts/premiums.ts";
import { isNotSwine, isUnderLgmPlan } from "./lgm/in-force.ts";
import { LGM_PLAN } from "./lgm/terms.ts";
import { type PassRule, rule } from "./rule.ts";

export const p16Rules: readonly PassRule[] = [
  rule({
    id: 1600501,
    record: P16,
    field: "inForceKey",
    source: "reading",
    cite: "P16 (provisional), field 5",
    severity: "warning",
    scope: "policy",
    message: "The P14 of an LGM premium should have Insurance Plan Code 82; a P24 on it will be rejected.",
    holds: (p, policy) => isUnderLgmPlan(policy.inForceOf(p)),
    evidence: (p, policy) => ({ received: policy.inForceOf(p)?.planCode, expected: LGM_PLAN }),
  }),
  rule({
    id: 1601001,
    record: P16,
    field: "deductibleAmount",
    source: "reading",
    cite: "P16 (provisional), field 10",
    message: "Deductible Amount must be zero or more.",
    holds: (p) => (p.deductibleAmount ?? 0n) >= 0n,
  }),
  ...(
    [
      [7, 1601601],
      [8, 1601701],
      [9, 1601801],
      [10, 1601901],
      [11, 1602001],
    ] as const
  ).map(([month, id]) =>
    rule({
      id,
      record: P16,
      field: `target${month}`,
      source: "reading",
      cite: `P16 (provisional), field ${month + 9}`,
      severity: "warning",
      scope: "policy",
      message: `Month ${month} Target Market Amount should be empty or zero for swine; a P24 on this premium will be rejected.`,
      holds: (p, policy) => !p[`target${month}`] || isNotSwine(policy.inForceOf(p)),
    }),
  ),
];
