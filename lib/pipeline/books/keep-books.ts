import type { Progress, Summary } from "../../reports/summary.ts";
import { jsonBlocks, jsonBlocksIn } from "../../storage/object-lines.ts";
import type { Job, Ports } from "../job.ts";
import { VERDICTS_FILE, type VerdictRow } from "../verdicts.ts";
import { mergeSections } from "../work/merge.ts";
import type { OutputRange } from "../work/output.ts";
import type { Tally } from "../work/tally.ts";
import { carryForward, putBooks } from "./books.ts";
import { standingAfter } from "./standing.ts";

/** Carries the lane's books past this batch, and returns what the batch did to the records that were outstanding. */
export async function keepBooks(
  job: Job,
  ports: Ports,
  summary: Summary,
  tally: Tally,
  rejections: readonly OutputRange[],
): Promise<Progress> {
  const { work, results, booksBefore } = ports;
  const { rejected, escrow } = summary.records;
  if (booksBefore === undefined) return { mended: 0, again: 0, new: rejected + escrow, earlier: 0 };
  const before = await booksBefore();
  const batch = {
    summary,
    verdicts: () => jsonBlocks<VerdictRow>(results, job.resultPrefix + VERDICTS_FILE),
    rejections: () => jsonBlocksIn<VerdictRow>(mergeSections(work, rejections), "A shard's list of rejections"),
    standing: standingAfter(before?.books.standing ?? {}, summary, tally.byCode.toJSON()),
  };
  const { kept, progress } = await carryForward(before, batch, { store: results, prefix: job.resultPrefix });
  await putBooks(kept);
  return progress;
}
