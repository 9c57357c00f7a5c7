import type { Movement } from "../../format.ts";
import { TYPE_12, TYPE_20 } from "../layouts/layout.ts";
import type { DasRecord } from "../read/record.ts";
import type { Account } from "./account.ts";
import { type Credit, creditKey, creditsOf } from "./credits.ts";

/** Returns what an accepted record does to the ledger, apart from being stored. */
export function movementsOf(record: DasRecord, account: Account): Movement[] {
  const { layout, contract: policy, recordNumber: key, place: cause } = record;
  const own = { type: layout.code, policy, key, cause };
  if (record.isEcho) return [{ ...own, kind: "notStored", amount: undefined }];
  const stored = account.replacedBy(record);
  const movements: Movement[] = stored === undefined ? [] : [{ ...own, kind: "replaced", amount: stored.amount }];
  if (layout !== TYPE_20) return movements;

  const ofCredit = (kind: Movement["kind"], credit: Credit): Movement => {
    const { contract, amount } = credit;
    return { kind, type: TYPE_12.code, policy: contract, key: creditKey(record, credit), amount, cause };
  };
  const credits = creditsOf(record);
  for (const old of stored === undefined ? [] : creditsOf(stored)) {
    const isReplaced = credits.some(({ contract, nth }) => contract === old.contract && nth === old.nth);
    movements.push(ofCredit(isReplaced ? "replaced" : "removed", old));
  }
  return movements.concat(credits.map((credit) => ofCredit("generated", credit)));
}
