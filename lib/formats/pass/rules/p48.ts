import { DELETED_TYPES, P48 } from "../layouts/p48.ts";
import type { PassBatch } from "./batch.ts";
import { type PassRule, rule } from "./rule.ts";

export const p48Rules: readonly PassRule[] = [
  rule({
    id: 4800401,
    record: P48,
    field: "deleteRecordTypeCode",
    source: "reading",
    cite: "P48 (2019), field 4",
    fixedSeverity: true,
    message: "A P48 can delete only records that belong to no policy.",
    note: 'A P48 acts before all else: "P55" deletes the year\'s P55, P55A and P55B records, and "P54" its P54 records. A layout file that adds one of those types must make it "standalone".',
    holds: (d, batch) => typeOfPolicy(d.deleteRecordTypeCode, batch) === undefined,
    evidence: (d, batch) => ({
      detail: `A layout file makes ${typeOfPolicy(d.deleteRecordTypeCode, batch)} a record of a policy.`,
    }),
  }),
];

function typeOfPolicy(deleted: string | undefined, { types }: PassBatch): string | undefined {
  const codes = Object.entries(DELETED_TYPES).find(([code]) => code === deleted)?.[1];
  return codes?.find((code) => types.get(code)?.family === "policy");
}
