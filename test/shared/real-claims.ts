import { readFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { codesIn, DATA, isRealCounty, isRealState } from "./real-data.ts";

const COMMODITIES = codesIn("A00420_Commodity", "Commodity Code");
const PLANS = codesIn("A00460_InsurancePlan", "Insurance Plan Code");

/** RMA's 2016 Cause of Loss rows, as one policy and claim for each state, county, commodity and plan. */
export function realClaims() {
  const [file] = Object.values(unzipSync(readFileSync(join(DATA, "claims/colsom_2016.zip"))));
  const claims = new Map();
  for (const row of Buffer.from(file).toString("latin1").split(/\r?\n/).filter(Boolean)) {
    const [, state, , county, , commodity, , plan, ...rest] = row.split("|");
    const name = [state, county, commodity, plan].join();
    if (!claims.has(name)) claims.set(name, { state, county, commodity, plan, losses: [] });
    claims.get(name).losses.push(BigInt(rest[20].replace(/\.(\d\d)0*$/, "$1")));
  }
  // Some of 2016's codes are not in the tables of 2025, which judge the batch.
  return [...claims.values()].map((claim) => {
    const { state, county, commodity, plan } = claim;
    const hasState = isRealState(state);
    const isInForce = hasState && isRealCounty(state, county) && COMMODITIES.has(commodity) && PLANS.has(plan);
    return { ...claim, hasState, isInForce };
  });
}
