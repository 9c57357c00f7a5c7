import type { LayoutPage } from "../../edits/rule.ts";
import type { Format } from "../format.ts";
import { Batch } from "./batch.ts";
import { recordTypes } from "./compile.ts";
import { inspectEntry } from "./inspect.ts";
import { PassJudge } from "./judge.ts";
import { ledgerKey, policyGroup, producerGroup } from "./keys.ts";
import type { RecordType } from "./record-type.ts";
import { FILES, RETURNED_LAYOUTS } from "./returned-files.ts";
import { KNOWN_RECORD_TYPE, ROW_COUNT } from "./unknown-lines.ts";

/** RMA's Policy Acceptance and Storage System: pipe-delimited records. The layouts and rules are in records/. */
export const pass: Format = {
  name: "pass",
  title: "PASS",
  files: Object.values(FILES),

  open: async (context) => new PassJudge(new Batch(context, await recordTypes(context.year, context.tables.layouts))),

  async catalogue(year, tables) {
    const types = [...(await recordTypes(year, tables.layouts)).values()].sort(inManualOrder);
    const rules = types.flatMap((type) =>
      [...type.rules.values()].sort((a, b) => (a.field?.number ?? 1000) - (b.field?.number ?? 1000) || a.id - b.id),
    );
    return { layouts: [...types.map(pageOf), ...RETURNED_LAYOUTS], rules: [...rules, KNOWN_RECORD_TYPE, ROW_COUNT] };
  },

  checkLayouts: async (documents) => (await import("./check-layouts.ts")).checkLayoutFiles(documents),
  inspect: inspectEntry,
  policyKeys: (policy) => [ledgerKey(policyGroup(policy)), ledgerKey(producerGroup(policy))],
};

function inManualOrder(a: RecordType, b: RecordType): number {
  return a.family === b.family ? (a.code < b.code ? -1 : 1) : a.family === "policy" ? -1 : 1;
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
