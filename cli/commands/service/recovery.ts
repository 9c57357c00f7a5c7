import { waitForBatch } from "../../../lib/client/batches.ts";
import type { Batch, BatchAddress } from "../../../lib/contract/resources.ts";
import type { Restoration } from "../../../lib/contract/restore.ts";
import type { ResponseOf } from "../../../lib/contract/routes.ts";
import { Refusal } from "../../../lib/core/refusal.ts";
import { counted } from "../../../lib/values/words.ts";
import { EXIT } from "../../exit.ts";
import { batchTable } from "./batches.ts";
import { type Connection, withService } from "./connect.ts";
import { batchName, print, progressOf } from "./output.ts";
import { describeRestoration, restoreTable } from "./restore.ts";
import type { ServiceOptions } from "./service-command.ts";

type Replays = ResponseOf<"replayAll">;
type Recovery = Replays & { readonly restoration?: Restoration };

/** Exits 0 when every batch has ended, whatever its verdicts: those are the sender's concern. */
export async function replay(
  address: BatchAddress | undefined,
  options: ServiceOptions & { all?: boolean },
): Promise<void> {
  if (Boolean(address) === Boolean(options.all)) throw new Refusal("bad-usage", "Name one batch, or give --all.");
  await recover(options, async (connection) => {
    const { client } = connection;
    if (address) return { batches: [(await client.call("replayBatch", address)).batch] };
    return client.call("replayAll", {}).catch((error: unknown) => {
      if (error instanceof Refusal && error.code === "table-behind") return restoreAndReplay(connection);
      throw error;
    });
  });
}

export function restore(options: ServiceOptions): Promise<void> {
  return recover(options, restoreAndReplay);
}

async function restoreAndReplay(connection: Connection): Promise<Recovery> {
  const restoration = await restoreTable(connection);
  return { restoration, ...(await connection.client.call("replayAll", {})) };
}

/** Starts the work, waits for the batches that it sets going, and reports. */
async function recover(options: ServiceOptions, start: (connection: Connection) => Promise<Recovery>): Promise<void> {
  const recovery = await withService(options, {}, async (connection) => {
    const { client, show } = connection;
    const started = await start(connection);
    const batches: Batch[] = [];
    for (const batch of started.batches)
      batches.push(await waitForBatch(client, batch, (latest) => show(progressOf(latest))));
    return { ...started, batches };
  });
  const { restoration, batches, waitingUploads } = recovery;
  print(options, recovery, () => [...(restoration ? describeRestoration(restoration) : []), ...describe(recovery)]);
  if (restoration?.unknownUploadCount) process.exitCode = EXIT.findings;
  const isHeld = batches.some(({ state }) => state !== "finished" && state !== "abandoned");
  if (isHeld || waitingUploads !== undefined) process.exitCode = EXIT.fault;
}

function describe({ batches, waitingUploads }: Replays): string[] {
  const table = batches.length > 0 ? batchTable(batches) : [];
  if (waitingUploads === undefined) return table.length > 0 ? table : ["Nothing to replay."];
  const left = `${counted(waitingUploads, "upload")} could not be taken in yet.`;
  return [...table, `${left} Run this again, or wait for the sweep. The service's log says why.`];
}

export async function abandon(address: BatchAddress, options: ServiceOptions & { reason: string }): Promise<void> {
  const answer = await withService(options, {}, ({ client }) =>
    client.call("abandonBatch", { ...address, reason: options.reason }),
  );
  print(options, answer, () => [`Batch ${batchName(answer.batch)} is abandoned. None of it is in the ledger.`]);
}
