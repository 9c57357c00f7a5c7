import { byId } from "../../rules/catalogue.ts";
import type { BatchValidator, Format } from "../format.ts";
import { batchOf } from "../legacy/batch.ts";
import { applyRules } from "../legacy/findings.ts";
import { pageOf, TYPE_12, TYPE_20 } from "./layouts/layout.ts";
import { inspectPolicy } from "./ledger/inspect.ts";
import { type Parsed, PREMIUM_NOTE, parseEntry, readBatch } from "./read/read.ts";
import { isContract } from "./read/record.ts";
import { KNOWN_RECORD_TYPE, ROW_COUNT } from "./rules/every-record.ts";
import { PAYMENT_EDITS, PAYMENT_SHAPE_EDITS, TYPE_12_RULES } from "./rules/type-12.ts";
import { LOSS_TOTAL_EDITS, LOSS_TOTAL_SHAPE_EDITS, TYPE_20_RULES } from "./rules/type-20.ts";
import { ledgerKey } from "./settle/account.ts";
import { dependenciesOfPolicy, settlePolicies } from "./settle/settle.ts";
import { FILES } from "./write/returned-files.ts";

/** DAS is RMA's Data Acceptance System. Its records are 400 bytes long. */
export const das: Format = {
  name: "das",
  title: "DAS",
  files: Object.values(FILES),

  async open(context): Promise<BatchValidator<Parsed>> {
    const batch = batchOf(context);
    return {
      read: (input, sink) => readBatch(input, sink, batch),
      ledgerKey: (group) => (isContract(group) ? ledgerKey(group) : undefined),
      parse: parseEntry,
      edit: (record) => {
        if (record === PREMIUM_NOTE) return true;
        const isPayment = record.layout === TYPE_12;
        applyRules(record, isPayment ? PAYMENT_SHAPE_EDITS : LOSS_TOTAL_SHAPE_EDITS, batch, batch);
        if (record.findings.length === 0)
          applyRules(record, isPayment ? PAYMENT_EDITS : LOSS_TOTAL_EDITS, batch, batch);
        return record.findings.length === 0;
      },
      dependenciesOf: dependenciesOfPolicy,
      settle: (groups, facts) => settlePolicies(groups, facts, batch),
      close: () => ({}),
    };
  },

  catalogue: async () => ({
    layouts: [TYPE_12, TYPE_20].map(pageOf),
    rules: [...[...TYPE_12_RULES, ...TYPE_20_RULES].toSorted(byId), ...[ROW_COUNT, KNOWN_RECORD_TYPE].toSorted(byId)],
  }),
  inspect: (_, value) => inspectPolicy(value),
  policyKeys: (policy) => (isContract(policy) ? [ledgerKey(policy.toUpperCase())] : []),
};
