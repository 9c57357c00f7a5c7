import { counted, grouped } from "../values/words.ts";
import type { Summary } from "./summary.ts";

export const DRY_RUN_NOTICE =
  "This was a dry run. The file was judged against the ledger, nothing was stored, and no batch number was taken.";

/** Says what a batch did to the records that were outstanding. It has nothing to say if there were none. */
export function progressSentence({ outstanding }: Summary): string | undefined {
  if (outstanding === undefined) return undefined;
  const { mended, again, earlier } = outstanding;
  if (mended + again + earlier === 0) return undefined;
  return (
    `Mended: ${counted(mended, "record")} that earlier batches had rejected. Rejected again: ${grouped(again)}. ` +
    `Newly rejected: ${grouped(outstanding.new)}.`
  );
}
