import { waitForBatch } from "../../../lib/client/batches.ts";
import type { Batch, BatchAddress } from "../../../lib/contract/resources.ts";
import { Refusal } from "../../../lib/core/refusal.ts";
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
  await withService(options, {}, async ({ client, show }) => {
    const started = address
      ? [(await client.call("replayBatch", address)).batch]
      : (await client.call("replayAll", {})).batches;
    for (const batch of started) batches.push(await waitForBatch(client, batch, (latest) => show(progressOf(latest))));
  });
  print(options, { batches }, () => (batches.length > 0 ? batchTable(batches) : ["Nothing to replay."]));
  if (batches.some(({ state }) => state !== "finished" && state !== "abandoned")) process.exitCode = EXIT.fault;
}

export async function abandon(address: BatchAddress, options: ServiceOptions & { reason: string }): Promise<void> {
  const answer = await withService(options, {}, ({ client }) =>
    client.call("abandonBatch", { ...address, reason: options.reason }),
  );
  print(options, answer, () => [`Batch ${batchName(answer.batch)} is abandoned. None of it is in the ledger.`]);
}
