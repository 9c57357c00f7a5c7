import type { Suspensions } from "../../contract/routes.ts";
import { Refusal } from "../../core/refusal.ts";
import { loadFormat } from "../../formats/index.ts";
import { LATEST_YEAR } from "../../rules/catalogue.ts";
import { tablesOf } from "../reference/tables.ts";
import { changeActiveConfiguration, readActiveConfiguration } from "./active-configuration.ts";

/** These formats have a rule for a suspended type. The agency's own, SRF and TRS, have none. */
const SUSPENDABLE_FORMATS = ["pass", "das", "edas"];

/** Suspends or resumes a record type for the batches that are received from now on. */
export async function setSuspended(asked: string, isSuspended: boolean): Promise<Suspensions> {
  const type = await recordTypeNamed(asked);
  const { suspended } = await changeActiveConfiguration((standing) => {
    const others = standing.suspended.filter((each) => each !== type);
    return { ...standing, suspended: isSuspended ? [...others, type].sort() : others };
  });
  return { suspended };
}

/** A mistyped record type must be refused: it would otherwise suspend nothing, and look as if it had. */
async function recordTypeNamed(asked: string): Promise<string> {
  const { reference, suspended } = await readActiveConfiguration();
  const tables = await tablesOf(reference?.id ?? null);
  const types = new Set(suspended);
  for (const name of SUSPENDABLE_FORMATS) {
    const { layouts } = await (await loadFormat(name)).catalogue(LATEST_YEAR, tables);
    for (const { record } of layouts) types.add(record);
  }
  const type = types.has(asked) ? asked : [...types].find((each) => each.toUpperCase() === asked.toUpperCase());
  if (type !== undefined) return type;
  throw new Refusal(
    "unknown-record-type",
    `There is no record type ${asked} to suspend. There are ${[...types].join(", ")}.`,
  );
}
