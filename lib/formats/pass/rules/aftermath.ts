import type { Evidence } from "../../../rules/evidence.ts";
import type { PassRecord } from "../read/record.ts";
import type { Disbursement } from "./claim.ts";

/** This describes what accepting a policy's records does to the ledger. The warnings read it once every verdict is final. */
export interface Aftermath {
  /** Describes the stored money that an accepted P49, P20 or P12 removes. A claim's first P20 reports for the whole claim. */
  removedBy(record: PassRecord): Evidence | undefined;
  /** Describes the stored records that would fail under this parent as it is now sent. */
  childrenBrokenBy(parent: PassRecord): Evidence | undefined;
  /** Describes a disbursement in another of the policy's claims that has the same check, date and amount. */
  twinOf(disbursement: Disbursement): Evidence | undefined;
  /** Describes an earlier disbursement of the same claim that has the same check, date and amount. */
  twinInClaimOf(disbursement: Disbursement): Evidence | undefined;
  /** Describes the credit memos and debts that will still name this policy after it is gone. */
  orphans(): Evidence | undefined;
}
