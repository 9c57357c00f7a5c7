import type { Key } from "../ledger/table.ts";
import { table } from "./aws/table.ts";

/** What the operators have put in force. Each batch is pinned to it on receipt. */
export interface Standing {
  readonly suspended: readonly string[];
  readonly reference?: ReferenceInForce | undefined;
}

export interface ReferenceInForce {
  readonly id: string;
  /** The load that put it in force. */
  readonly taskId: string;
  readonly loadedAt: string;
  readonly loadedBy: string;
}

const KEY: Key = { pk: "standing", sk: "standing" };
const AT_FIRST: Standing = { suspended: [] };

export async function readStanding(): Promise<Standing> {
  return (await table().get<Standing>(KEY)) ?? AT_FIRST;
}

export function changeStanding(revise: (standing: Standing) => Standing): Promise<Standing> {
  return table().change<Standing>(KEY, (standing) => revise(standing ?? AT_FIRST));
}
