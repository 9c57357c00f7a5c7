import { parseLine } from "../../formats/pass/read/parse.ts";
import { FILES } from "../../formats/pass/write/returned-files.ts";
import { VERDICTS_FILE, type VerdictRow } from "../../pipeline/verdicts.ts";
import type { Summary } from "../../reports/summary.ts";
import { jsonBlocks, objectLines } from "../../storage/object-lines.ts";
import { maskKey } from "../../values/mask.ts";
import { storeOf } from "../aws/buckets.ts";
import type { Run } from "../batches/runs.ts";
import { passTypesOf } from "../reference/tables.ts";

/** Rule set 1 wrote no keys in its verdicts. A PASS batch's keys come from its returned records, which are in the same order. */
export async function* keyedVerdicts({ id, job }: Run, { format }: Summary): AsyncGenerator<VerdictRow[]> {
  const store = storeOf("results");
  const blocks = jsonBlocks<VerdictRow>(store, job.resultPrefix + VERDICTS_FILE);
  if (format !== "pass") return yield* blocks;
  const types = await passTypesOf(id.year, job.batch.reference);
  const accepted = objectLines(store, job.resultPrefix + FILES.accepted);
  const rejected = objectLines(store, job.resultPrefix + FILES.rejected);
  for await (const rows of blocks) {
    const keyed: VerdictRow[] = [];
    for (const [position, line, type, policy, verdict, amount, rules] of rows) {
      if (verdict === "?") continue;
      const { value: text } = await (verdict === "A" || verdict === "W" ? accepted : rejected).next();
      if (text === undefined) throw new Error(`${job.resultPrefix} has more verdicts than returned records.`);
      const record = parseLine({ position, line, group: "", ordinal: 0, text }, types);
      const number = record.textOf(record.field("claimNumber"));
      const claim = /^\d+$/.test(number) ? Number(number) : null;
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
