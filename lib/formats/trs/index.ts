import { byId } from "../../rules/catalogue.ts";
import { formatDollars } from "../../values/money.ts";
import type { BatchValidator, Entry, Format, Group } from "../format.ts";
import { layoutPages } from "./layouts/layouts.ts";
import { inspectEntry } from "./ledger/inspect.ts";
import { TRANSACTIONS, VOUCHERS } from "./ledger/stored.ts";
import { REJECTED_VOUCHER, readExtract, type TrsReading } from "./read/read.ts";
import { TOTAL_RULES } from "./rules/control-totals.ts";
import { RULES } from "./rules/index.ts";
import { dependenciesOfGroup, settleGroup } from "./settle/settle.ts";
import { HEADERS, TRANSACTIONS_FILE, VOUCHERS_FILE } from "./write/flat-files.ts";

/** TRS is Treasury's Transaction Reporting System. Its extracts are XML, and their schema is in layouts/. */
export const trs: Format = {
  name: "trs",
  title: "TRS",
  files: [VOUCHERS_FILE, TRANSACTIONS_FILE],
  mayBeEmpty: true,

  open: async (context): Promise<BatchValidator<Entry>> => ({
    read: (input, sink) => readExtract(input, sink, context),
    ledgerKey: (group) => (group.startsWith(REJECTED_VOUCHER) ? undefined : group),
    // The reader has run the edits, and an entry stays text until it is settled.
    parse: (entry) => entry,
    edit: () => true,
    dependenciesOf: (group) => dependenciesOfGroup(group, context.reading as TrsReading),
    settle: ([group], facts) => settleGroup(group as Group<Entry>, context, facts),
    close: () => ({ before: HEADERS, details: detailsOf(context.reading as TrsReading) }),
  }),

  catalogue: async () => ({ layouts: layoutPages(), rules: [...Object.values(RULES), ...TOTAL_RULES].sort(byId) }),
  inspect: inspectEntry,
  policyKeys: (id) => [VOUCHERS + id, TRANSACTIONS + id],
};

function detailsOf({ extractType, id, timestamp, totalCount, totalAmount }: TrsReading): object {
  const columns = ["Type", "ID", "Created", "Count", "Amount"];
  const rows = [[extractType, id, timestamp, `${totalCount}`, totalAmount ? formatDollars(totalAmount) : "unknown"]];
  const tables = [{ title: "The extract and its control totals, as counted", columns, rows }];
  return { extractType, id, timestamp, totalCount, totalAmount, tables };
}
