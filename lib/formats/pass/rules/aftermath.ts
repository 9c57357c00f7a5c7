import type { Evidence } from "../../../rules/evidence.ts";
import type { PassRecord } from "../read/record.ts";
import type { Disbursement } from "./claim.ts";

/** This describes what accepting a policy's records does to the ledger. The warnings read it once every verdict is final. */
export interface Aftermath {
  /** The stored money that an accepted P49, P20 or P12 removes. Of a claim's P20s, the first answers for all. */
  removedBy(record: PassRecord): Evidence | undefined;
  /** The stored records that would fail under this one as it is now sent. */
  childrenBrokenBy(parent: PassRecord): Evidence | undefined;
  /** A disbursement of another of the policy's claims with the same check, date and amount. */
  twinOf(disbursement: Disbursement): Evidence | undefined;
  /** An earlier disbursement of the same claim with the same check, date and amount. */
  twinInClaimOf(disbursement: Disbursement): Evidence | undefined;
  /** The credit memos and debts that will stand and that name this policy, if it will not. */
  orphans(): Evidence | undefined;
}
