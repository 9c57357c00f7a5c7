import { byId } from "../../rules/catalogue.ts";
import type { BatchValidator, Format } from "../format.ts";
import { batchOf } from "../legacy/batch.ts";
import { DISBURSEMENT_SECTION, PAYMENT_SECTION, POLICY_SECTION, pageOf } from "./layouts/tags.ts";
import { inspectPolicy } from "./ledger/inspect.ts";
import { isPolicyName, Section, type SentSection } from "./read/section.ts";
import { ALL_RULES } from "./rules/index.ts";
import { editSection, ledgerKey, settlePolicies } from "./settle/settle.ts";
import { RESPONSE_FILE } from "./write/response.ts";

/** eDAS is RMA's electronic Data Acceptance System. Its records are XML sections, whose tags are in layouts/tags.ts. */
export const edas: Format = {
  name: "edas",
  title: "eDAS",
  files: [RESPONSE_FILE],

  async open(context): Promise<BatchValidator<Section>> {
    const batch = batchOf(context);
    return {
      // Only this stage needs the XML parser.
      read: async (input, sink) => (await import("./read/read.ts")).readDocument(input, sink, batch),
      ledgerKey,
      parse: ({ text, position, line }) => new Section(JSON.parse(text) as SentSection, { position, line }),
      edit: (section) => {
        editSection(section, batch);
        return section.findings.length === 0;
      },
      dependenciesOf: () => ({}),
      settle: (groups) => settlePolicies(groups, batch),
      close: () => ({}),
    };
  },

  catalogue: async () => ({
    layouts: [POLICY_SECTION, PAYMENT_SECTION, DISBURSEMENT_SECTION].map(pageOf),
    rules: ALL_RULES.toSorted(byId),
  }),
  inspect: (_, value) => inspectPolicy(value),
  policyKeys: (policy) => (isPolicyName(policy.toUpperCase()) ? [ledgerKey(policy.toUpperCase())] : []),
};
