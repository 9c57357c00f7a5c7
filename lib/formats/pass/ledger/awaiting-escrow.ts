import type { AwaitingEscrow, StoredPolicy, StoredRecord } from "./stored.ts";

export interface OpenEscrow extends AwaitingEscrow {
  /** The rejected claim would have changed this accepted claim. If there is none, the escrow awaits correction. */
  readonly changes: number | undefined;
}

/** Says whether a stored record is of the claim that a K result was about, under that Claim Number or another. */
function concerns({ claim, lossTotalKeys = [], disbursements }: AwaitingEscrow, record: StoredRecord): boolean {
  if (record.type === "P20") return record.claim === claim || lossTotalKeys.includes(record.key);
  return record.type === "P20A" && disbursements.some(({ key }) => key === record.key);
}

/** Returns the escrow of K results that no acceptance has cleared since. */
export function openEscrow({ records, escrow = [] }: Pick<StoredPolicy, "records" | "escrow">): OpenEscrow[] {
  return escrow.flatMap((each) => {
    const accepted = records.filter((record) => concerns(each, record));
    return accepted.some(({ batch }) => batch > each.batch) ? [] : [{ ...each, changes: accepted[0]?.claim }];
  });
}

/** Says whether two K results are about one claim, so that the later takes the place of the earlier. */
export function isSameEscrow(a: AwaitingEscrow, b: AwaitingEscrow): boolean {
  return (
    a.claim === b.claim ||
    (a.lossTotalKeys ?? []).some((key) => b.lossTotalKeys?.includes(key)) ||
    a.disbursements.some(({ key }) => b.disbursements.some((other) => other.key === key))
  );
}
