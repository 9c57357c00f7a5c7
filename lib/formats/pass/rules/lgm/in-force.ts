import type { Unchecked } from "../../../../rules/unchecked.ts";
import type { P14 } from "../../layouts/p14.ts";
import type { RecordOf } from "../../read/record.ts";
import { LGM_PLAN, SWINE } from "./terms.ts";

/* A P14 that is missing or malformed has a finding of its own, so it passes these tests. */

type InForce = RecordOf<typeof P14> | undefined;

export function isUnderLgmPlan(p14: InForce): boolean | Unchecked {
  return p14?.lacking("planCode") ?? (p14?.planCode ?? LGM_PLAN) === LGM_PLAN;
}

export function isNotSwine(p14: InForce): boolean | Unchecked {
  return p14?.lacking("commodityCode") ?? p14?.commodityCode !== SWINE;
}
