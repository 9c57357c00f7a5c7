import type {
  DryRun,
  LaneStatus,
  OutstandingRecord,
  OutstandingSelection,
  OutstandingTotals,
  StatementRequest,
} from "../contract/books.ts";
import type { LaneFilter } from "../contract/routes.ts";
import type { ByteSource } from "../input/input.ts";
import type { SubmitOptions } from "./batches.ts";
import type { WinnowClient } from "./client.ts";
import { ServiceFault } from "./http.ts";
import { type TaskOutcome, waitForTask } from "./tasks.ts";
import { upload } from "./transfers.ts";

const ARRIVAL_MS = 20 * 60_000;

export interface DryRunOptions extends Pick<SubmitOptions, "aip" | "year" | "name" | "onUpload"> {
  readonly onProgress?: (dryRun: DryRun) => void;
}

/** Judges a file against the ledger and stores nothing. `download` saves the files of what it returns. */
export async function dryRun(client: WinnowClient, source: ByteSource, options: DryRunOptions = {}): Promise<DryRun> {
  const { aip, year, name, onUpload, onProgress } = options;
  const { uploadId, ...target } = await client.call("createDryRun", { aip, year, name, length: source.size });
  await upload(target, source, onUpload);
  const deadline = Date.now() + ARRIVAL_MS;
  return client.poll(async () => {
    const latest = await client.call("getDryRun", { uploadId });
    onProgress?.(latest);
    if (latest.state === "failed")
      throw new ServiceFault(`The dry run failed, and nothing was stored. ${latest.failure}`);
    if (latest.state === "waiting" && Date.now() > deadline) throw new ServiceFault("The dry run never began.");
    return latest.state === "finished" ? latest : undefined;
  });
}

/** Gives each lane's status, and waits if any is still being worked out. */
export function status(client: WinnowClient, { aip, year }: LaneFilter = {}): Promise<readonly LaneStatus[]> {
  return client.poll(async () => {
    const { lanes } = await client.call("getStatus", { aip, year });
    return lanes.every(({ standing }) => standing !== null) ? lanes : undefined;
  });
}

/** Gives one lane's outstanding records, the oldest first, up to `most` of them. The totals are the whole lane's. */
export async function outstanding(
  client: WinnowClient,
  request: LaneFilter & OutstandingSelection,
  most = Number.POSITIVE_INFINITY,
): Promise<{ totals: OutstandingTotals; records: OutstandingRecord[] }> {
  const records: OutstandingRecord[] = [];
  for (let cursor: string | undefined; ; ) {
    const page = await client.poll(async () => {
      const limit = Math.min(1000, most - records.length);
      const { totals, ...rest } = await client.call("listOutstanding", { ...request, limit, cursor });
      return totals === null ? undefined : { totals, ...rest };
    });
    records.push(...page.records);
    cursor = page.cursor;
    if (cursor === undefined || records.length >= most) return { totals: page.totals, records };
  }
}

/** Has a lane's ledger, outstanding records or changes written as files, or the reference tables. `download` saves them. */
export async function statement(client: WinnowClient, request: StatementRequest): Promise<TaskOutcome<"statement">> {
  return waitForTask(client, "statement", await client.call("startStatement", request));
}
