import { formatDollars } from "../../edits/money.ts";
import type { Entry, Format, Group, Judge } from "../format.ts";
import { HEADERS, TRANSACTIONS_FILE, VOUCHERS_FILE } from "./flat-files.ts";
import { inspectEntry } from "./inspect.ts";
import { REJECTED_VOUCHER, type Reading, readExtract } from "./read.ts";
import { RULES } from "./rules.ts";
import { layoutPages } from "./schema/layouts.ts";
import { settleGroup, surveyGroup } from "./settle.ts";
import { TRANSACTIONS, VOUCHERS } from "./stored.ts";

/** Extracts of Treasury's Transaction Reporting System: XML. The schema is in schema/, and the rules in rules.ts. */
export const trs: Format = {
  name: "trs",
  title: "TRS",
  files: [VOUCHERS_FILE, TRANSACTIONS_FILE],
  mayBeEmpty: true,

  open: async (context): Promise<Judge<Entry>> => ({
    read: (input, sink) => readExtract(input, sink, context),
    ledgerKey: (group) => (group.startsWith(REJECTED_VOUCHER) ? undefined : group),
    // The reader has run the edits, and an entry stays text until it is settled.
    parse: (entry) => entry,
    edit: () => true,
    survey: (group) => surveyGroup(group, context.reading as Reading),
    settle: ([group], world) => settleGroup(group as Group<Entry>, context, world),
    close: () => ({ before: HEADERS, details: detailsOf(context.reading as Reading) }),
  }),

  catalogue: async () => ({ layouts: layoutPages(), rules: Object.values(RULES) }),
  inspect: inspectEntry,
  policyKeys: (id) => [VOUCHERS + id, TRANSACTIONS + id],
};

function detailsOf({ extractType, id, timestamp, totalCount, totalAmount }: Reading): object {
  const columns = ["Type", "ID", "Created", "Count", "Amount"];
  const rows = [[extractType, id, timestamp, `${totalCount}`, totalAmount ? formatDollars(totalAmount) : "unknown"]];
  const tables = [{ title: "The extract and its control totals, as counted", columns, rows }];
  return { extractType, id, timestamp, totalCount, totalAmount, tables };
}
