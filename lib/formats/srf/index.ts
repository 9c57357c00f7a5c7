import type { Format, Group, Judge } from "../format.ts";
import { BATCHES_FILE, type BatchVerdict, closeList } from "./batch-list.ts";
import { catalogue } from "./catalogue.ts";
import { type Item, unpack } from "./item.ts";
import { readFile } from "./read.ts";
import { settle } from "./settle.ts";
import { inspectEntry, ledgerKey, scheduleGroup } from "./stored.ts";
import { treasuryTables } from "./tables.ts";
import { survey } from "./verdicts.ts";

/** The Standard Reporting Format of Treasury's Payment Information Repository: records of 850 positions. */
export const srf: Format = {
  name: "srf",
  title: "SRF",
  files: [BATCHES_FILE],

  async open(context): Promise<Judge<Item>> {
    const setting = { context, tables: treasuryTables(context.tables, (text) => context.notice(text)) };
    return {
      read: (input, sink) => readFile(input, sink, context),
      ledgerKey,
      parse: unpack,
      // Most edits need the rest of the payment, so `survey` and `settle` run them all.
      edit: () => true,
      survey: (group) => survey(group, setting),
      settle: ([group], world) => settle(group as Group<Item>, world, setting),
      close: (_, { items, count }) => closeList(items as readonly BatchVerdict[], count),
    };
  },

  catalogue: async () => catalogue(),
  inspect: inspectEntry,
  policyKeys: (scheduleNumber) => [`srf/${scheduleGroup(scheduleNumber)}`],
};
