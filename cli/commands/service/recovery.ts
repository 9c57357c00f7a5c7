import { waitForBatch } from "../../../lib/client/batches.ts";
import type { Batch, BatchAddress } from "../../../lib/contract/resources.ts";
import type { ResponseOf } from "../../../lib/contract/routes.ts";
import { Refusal } from "../../../lib/core/refusal.ts";
import { counted } from "../../../lib/values/words.ts";
import { EXIT } from "../../exit.ts";
import { batchTable } from "./batches.ts";
import { withService } from "./connect.ts";
import { batchName, print, progressOf } from "./output.ts";
import type { ServiceOptions } from "./service-command.ts";

/** Exits 0 when every batch has ended, whatever its verdicts: those are the sender's concern. */
export async function replay(
  address: BatchAddress | undefined,
  options: ServiceOptions & { all?: boolean },
): Promise<void> {
  if (Boolean(address) === Boolean(options.all)) throw new Refusal("bad-usage", "Name one batch, or give --all.");
  const batches: Batch[] = [];
  let waitingUploads: number | undefined;
  await withService(options, {}, async ({ client, show }) => {
    const started: ResponseOf<"replayAll"> = address
      ? { batches: [(await client.call("replayBatch", address)).batch] }
      : await client.call("replayAll", {});
    ({ waitingUploads } = started);
    for (const batch of started.batches)
      batches.push(await waitForBatch(client, batch, (latest) => show(progressOf(latest))));
  });
  print(options, { batches, waitingUploads }, () => {
    const table = batches.length > 0 ? batchTable(batches) : [];
    if (waitingUploads === undefined) return table.length > 0 ? table : ["Nothing to replay."];
    const left = `${counted(waitingUploads, "upload")} could not be taken in yet.`;
    return [...table, `${left} Run this again, or wait for the sweep. The service's log says why.`];
  });
  const isHeld = batches.some(({ state }) => state !== "finished" && state !== "abandoned");
  if (isHeld || waitingUploads !== undefined) process.exitCode = EXIT.fault;
}

export async function abandon(address: BatchAddress, options: ServiceOptions & { reason: string }): Promise<void> {
  const answer = await withService(options, {}, ({ client }) =>
    client.call("abandonBatch", { ...address, reason: options.reason }),
  );
  print(options, answer, () => [`Batch ${batchName(answer.batch)} is abandoned. None of it is in the ledger.`]);
}
