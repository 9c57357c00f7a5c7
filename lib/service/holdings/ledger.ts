import { Ledger } from "../../ledger/ledger.ts";
import { storeOf } from "../aws/buckets.ts";
import { table } from "../aws/table.ts";

export function ledger(): Ledger {
  return new Ledger(table(), storeOf("ledger"));
}
