import { grouped } from "../../values/words.ts";
import { FUNCTIONS } from "../runtime/deployment.ts";
import { runtime } from "../runtime/runtime.ts";
import { TooManyChecks } from "./trouble.ts";

// An export's last step holds one lane's checks at a time, and before that a few hashes for each check of one AIP.
// These limits leave an AIP out before it can use up the function's memory, which would pay nobody.

const LANE_CHECKS_A_MEGABYTE = 600;
const AIP_CHECKS_A_MEGABYTE = 2400;
/** A check that may be a repeat stays in memory, with its marks, through all of its AIP's years. */
const SUSPECT_WEIGHT = 3;

/** A check counts once for each of its disbursements. */
export const weightOf = (fundings: readonly { readonly parts?: readonly unknown[] }[]): number =>
  fundings.reduce((sum, { parts }) => sum + (parts?.length ?? 1), 0);

export function limitLane(checks: number, suspects = 0): void {
  const counting = suspects === 0 ? "" : `, where one that may be a repeat counts ${SUSPECT_WEIGHT + 1} times`;
  limit(checks + SUSPECT_WEIGHT * suspects, LANE_CHECKS_A_MEGABYTE, `for one year${counting}`);
}

export function limitAip(checks: number): void {
  limit(checks, AIP_CHECKS_A_MEGABYTE, "over all years");
}

function limit(checks: number, eachMegabyte: number, scope: string): void {
  const megabytes = Number(runtime().environment.AWS_LAMBDA_FUNCTION_MEMORY_SIZE ?? FUNCTIONS["export-srf"].megabytes);
  const most = megabytes * eachMegabyte;
  if (checks <= most) return;
  throw new TooManyChecks(
    `Its AIP has more than the ${grouped(most)} escrow checks that an export can hold ${scope}. Raise the deployment's exportMegabytes.`,
  );
}
