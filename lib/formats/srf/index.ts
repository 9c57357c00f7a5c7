import type { BatchValidator, Format, Group } from "../format.ts";
import { inspectEntry, ledgerKey, scheduleGroup } from "./ledger/stored.ts";
import { type SrfEntry, unpack } from "./read/entry.ts";
import { readFile } from "./read/read.ts";
import { catalogue } from "./rules/catalogue.ts";
import { treasuryTables } from "./rules/tables.ts";
import { settle } from "./settle/settle.ts";
import { dependenciesOf } from "./settle/verdicts.ts";
import { BATCHES_FILE, type BatchVerdict, closeList } from "./write/batch-list.ts";

/** SRF is the Standard Reporting Format of Treasury's Payment Information Repository. Its records have 850 positions. */
export const srf: Format = {
  name: "srf",
  title: "SRF",
  files: [BATCHES_FILE],

  async open(context): Promise<BatchValidator<SrfEntry>> {
    const srf = { context, tables: treasuryTables(context.tables, (text) => context.notice(text)) };
    return {
      read: (input, sink) => readFile(input, sink, context),
      ledgerKey,
      parse: unpack,
      // Most edits need the rest of the payment, so `dependenciesOf` and `settle` run them all.
      edit: () => true,
      dependenciesOf: (group) => dependenciesOf(group, srf),
      settle: ([group], facts) => settle(group as Group<SrfEntry>, facts, srf),
      close: (_, { items, count }) => closeList(items as readonly BatchVerdict[], count),
    };
  },

  catalogue: async () => catalogue(),
  inspect: inspectEntry,
  policyKeys: (scheduleNumber) => [`srf/${scheduleGroup(scheduleNumber)}`],
};
