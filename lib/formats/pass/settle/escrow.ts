import type { PassRecord } from "../read/record.ts";
import type { Claim, LossTotal } from "../rules/claim.ts";
import { isEscrowFunded } from "../rules/p20a.ts";

/** Applies P20 field 8: escrow is valid if the P20 has P20As, and it and they pass their own edits, unique keys included. */
export function hasValidEscrow(lossTotal: LossTotal, claim: Claim): boolean {
  const disbursements = claim.disbursementsOf(lossTotal);
  return lossTotal.sound && disbursements.length > 0 && disbursements.every(({ sound }) => sound);
}

/** Says whether a P20 gets K, which means that it is rejected with its escrow recorded. A P20 that a suspension rejects gets R. */
export function recordsEscrow(lossTotal: LossTotal, claim: Claim): boolean {
  if (!lossTotal.rejected || !hasValidEscrow(lossTotal, claim)) return false;
  const { producer, batch } = claim.policy;
  const isSuspended = ({ type }: PassRecord): boolean => batch.suspended.includes(type.code);
  return (
    claim.disbursementsOf(lossTotal).some(isEscrowFunded) &&
    producer?.rejected === false &&
    (batch.suspended.length === 0 || !claim.members.some((member) => isSuspended(member) || isSuspended(member.root)))
  );
}
