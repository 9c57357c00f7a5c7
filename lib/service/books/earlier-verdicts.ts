import type { RecordTypes } from "../../formats/pass/layouts/compile.ts";
import { parseLine } from "../../formats/pass/read/parse.ts";
import type { PassRecord } from "../../formats/pass/read/record.ts";
import { FILES } from "../../formats/pass/write/returned-files.ts";
import { VERDICTS_FILE, type VerdictRow } from "../../pipeline/verdicts.ts";
import type { Summary } from "../../reports/summary.ts";
import { jsonBlocks, objectLines } from "../../storage/object-lines.ts";
import { maskKey } from "../../values/mask.ts";
import { storeOf } from "../aws/buckets.ts";
import type { Run } from "../batches/runs.ts";
import { passTypesOf } from "../reference/tables.ts";

/** This is the index of field 4 among a record's cells. */
const POLICY_KEY = 3;

/** Rule set 1 wrote no keys in its verdicts. A PASS batch's keys come from its returned records, which are in the same order. */
export async function* keyedVerdicts({ id, job }: Run, { format }: Summary): AsyncGenerator<VerdictRow[]> {
  const store = storeOf("results");
  const blocks = jsonBlocks<VerdictRow>(store, job.resultPrefix + VERDICTS_FILE);
  if (format !== "pass") return yield* blocks;
  const types = await passTypesOf(id.year, job.batch.reference);
  const claims = await rejectedClaims(objectLines(store, job.resultPrefix + FILES.rejected), types);
  const accepted = objectLines(store, job.resultPrefix + FILES.accepted);
  const rejected = objectLines(store, job.resultPrefix + FILES.rejected);
  for await (const rows of blocks) {
    const keyed: VerdictRow[] = [];
    for (const [position, line, type, policy, verdict, amount, rules] of rows) {
      if (verdict === "?") continue;
      const { value: text } = await (verdict === "A" || verdict === "W" ? accepted : rejected).next();
      if (text === undefined) throw new Error(`${job.resultPrefix} has more verdicts than returned records.`);
      const record = parseLine({ position, line, group: "", ordinal: 0, text }, types);
      const claim = type === "P20A" ? (claims.get(lossTotalOf(record)) ?? null) : claimNumberOf(record);
      const key = maskKey(record.key);
      keyed.push([
        position,
        line,
        type,
        maskKey(policy),
        verdict,
        amount,
        rules,
        key,
        claim,
        null,
        record.type.deletes,
      ]);
    }
    yield keyed;
  }
}

/** A P20A has no Claim Number, but names the P20 that has, and is rejected with it. */
async function rejectedClaims(lines: AsyncIterable<string>, types: RecordTypes): Promise<Map<string, number | null>> {
  const claims = new Map<string, number | null>();
  for await (const text of lines) {
    const record = parseLine({ position: 0, line: 0, group: "", ordinal: 0, text }, types);
    if (record.type.code === "P20" && !claims.has(lossTotalOf(record)))
      claims.set(lossTotalOf(record), claimNumberOf(record));
  }
  return claims;
}

function lossTotalOf(record: PassRecord): string {
  return [record.cells[POLICY_KEY], record.text("lossTotalKey")].join("|");
}

function claimNumberOf(record: PassRecord): number | null {
  const number = record.textOf(record.field("claimNumber"));
  return /^\d+$/.test(number) ? Number(number) : null;
}
