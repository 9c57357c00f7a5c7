import type { Format, Judge } from "../format.ts";
import { batchOf } from "../legacy/batch.ts";
import { catalogueOf, runChecks } from "../legacy/check.ts";
import { ledgerKey } from "./account.ts";
import { inspectPolicy } from "./inspect.ts";
import { pageOf, TYPE_12, TYPE_20 } from "./layout.ts";
import { type Parsed, PREMIUM_NOTE, parseEntry, readBatch } from "./read.ts";
import { isContract } from "./record.ts";
import { FILES } from "./returned-files.ts";
import { KNOWN_RECORD_TYPE, ROW_COUNT } from "./rules/every-record.ts";
import { PAYMENT_CHECKS, PAYMENT_SHAPE_CHECKS, TYPE_12_RULES } from "./rules/type-12.ts";
import { LOSS_TOTAL_CHECKS, LOSS_TOTAL_SHAPE_CHECKS, TYPE_20_RULES } from "./rules/type-20.ts";
import { settlePolicies, surveyPolicy } from "./settle.ts";

/** RMA's Data Acceptance System: 400-byte records. The fields are in layout.ts, and the rules in rules/. */
export const das: Format = {
  name: "das",
  title: "DAS",
  files: Object.values(FILES),

  async open(context): Promise<Judge<Parsed>> {
    const batch = batchOf(context);
    return {
      read: (input, sink) => readBatch(input, sink, batch),
      ledgerKey: (group) => (isContract(group) ? ledgerKey(group) : undefined),
      parse: parseEntry,
      edit: (record) => {
        if (record === PREMIUM_NOTE) return true;
        const isPayment = record.layout === TYPE_12;
        runChecks(record, isPayment ? PAYMENT_SHAPE_CHECKS : LOSS_TOTAL_SHAPE_CHECKS, batch, batch);
        if (record.findings.length === 0)
          runChecks(record, isPayment ? PAYMENT_CHECKS : LOSS_TOTAL_CHECKS, batch, batch);
        return record.findings.length === 0;
      },
      survey: surveyPolicy,
      settle: (groups, world) => settlePolicies(groups, world, batch),
      close: () => ({}),
    };
  },

  catalogue: async () => ({
    layouts: [TYPE_12, TYPE_20].map(pageOf),
    rules: [...catalogueOf([...TYPE_12_RULES, ...TYPE_20_RULES]), ...catalogueOf([ROW_COUNT, KNOWN_RECORD_TYPE])],
  }),
  inspect: (_, value) => inspectPolicy(value),
  policyKeys: (policy) => (isContract(policy) ? [ledgerKey(policy.toUpperCase())] : []),
};
