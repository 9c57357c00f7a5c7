import type { LayoutPage } from "../../rules/catalogue.ts";
import type { Format } from "../format.ts";
import { recordTypes } from "./layouts/compile.ts";
import type { RecordType } from "./layouts/record-type.ts";
import { inspectEntry } from "./ledger/inspect.ts";
import { ledgerKey, policyGroup, producerGroup, standaloneGroup } from "./ledger/keys.ts";
import { KNOWN_RECORD_TYPE, ROW_COUNT } from "./read/unknown-lines.ts";
import { PassBatch } from "./rules/batch.ts";
import { PassValidator } from "./validator.ts";
import { FILES, RETURNED_LAYOUTS } from "./write/returned-files.ts";

/** PASS is RMA's Policy Acceptance and Storage System. Its records are pipe-delimited. */
export const pass: Format = {
  name: "pass",
  title: "PASS",
  files: Object.values(FILES),

  open: async (context) =>
    new PassValidator(new PassBatch(context, await recordTypes(context.year, context.tables.layouts))),

  async catalogue(year, tables) {
    const types = [...(await recordTypes(year, tables.layouts)).values()].sort(inManualOrder);
    const rules = types.flatMap((type) =>
      [...type.rules.values()].sort((a, b) => (a.field?.number ?? 1000) - (b.field?.number ?? 1000) || a.id - b.id),
    );
    return { layouts: [...types.map(pageOf), ...RETURNED_LAYOUTS], rules: [...rules, KNOWN_RECORD_TYPE, ROW_COUNT] };
  },

  checkLayouts: async (documents) => (await import("./layouts/check-layouts.ts")).checkLayoutFiles(documents),
  inspect: inspectEntry,
  policyKeys: (policy) => [policyGroup, producerGroup, standaloneGroup].map((groupOf) => ledgerKey(groupOf(policy))),
};

function inManualOrder(a: RecordType, b: RecordType): number {
  return a.code[0] === b.code[0] ? (a.code < b.code ? -1 : 1) : a.family === "producer" ? 1 : -1;
}

function pageOf({ code, name, origin, fields, carries }: RecordType): LayoutPage {
  return {
    record: code,
    name,
    origin: carries ? `${origin} Further fields are carried through unedited, ahead of the output fields.` : origin,
    fields: fields.map(({ label, type, index, required }) => ({
      ...label,
      type: type.label,
      use: index < 0 ? "output" : required ? "required" : "optional",
    })),
  };
}
