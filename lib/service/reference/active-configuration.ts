import type { ReferenceChange } from "../../contract/books.ts";
import type { Key } from "../../ledger/table.ts";
import { table } from "../aws/table.ts";

/** This is what the operators have put in force. Each batch is pinned to it on receipt. */
export interface ActiveConfiguration {
  readonly suspended: readonly string[];
  readonly reference?: ReferenceInForce | undefined;
}

export interface ReferenceInForce {
  readonly id: string;
  /** This is the ID of the load that put the snapshot in force. */
  readonly taskId: string;
  readonly loadedAt: string;
  readonly loadedBy: string;
  /** This says how the snapshot came into force. A load leaves it out. */
  readonly action?: ReferenceChange["action"];
  /** This is the snapshot that it replaced, or null if there was none. The first release did not note this. */
  readonly before?: string | null;
}

const KEY: Key = { pk: "standing", sk: "standing" };
const AT_FIRST: ActiveConfiguration = { suspended: [] };

export async function readActiveConfiguration(): Promise<ActiveConfiguration> {
  return (await table().get<ActiveConfiguration>(KEY)) ?? AT_FIRST;
}

export function changeActiveConfiguration(
  revise: (standing: ActiveConfiguration) => ActiveConfiguration,
): Promise<ActiveConfiguration> {
  return table().change<ActiveConfiguration>(KEY, (standing) => revise(standing ?? AT_FIRST));
}
