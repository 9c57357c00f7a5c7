import type { BatchAddress } from "../contract/resources.ts";
import type { LaneFilter } from "../contract/routes.ts";
import type { ByteSource } from "../input/input.ts";
import type { Comparison } from "../library/reconcile.ts";
import type { WinnowClient } from "./client.ts";
import { statement } from "./daily.ts";
import { download as fetchInto } from "./transfers.ts";

export interface Reconciliation extends Comparison {
  /** The file was compared with the lane as it stood after this batch. */
  readonly through: BatchAddress;
}

/** Compares an insurer's full PASS extract with what stands, and writes differences.csv. The extract is not sent anywhere. */
export async function reconcile(
  client: WinnowClient,
  source: ByteSource,
  folder: string,
  lane: LaneFilter = {},
): Promise<Reconciliation> {
  const { compareExtract, LEDGER_FILE, openExtract } = await import("../library/reconcile.ts");
  const { input, found } = await openExtract(source);
  const { result, files } = await statement(client, {
    what: "ledger",
    aip: lane.aip ?? found.submitter,
    year: lane.year ?? found.year,
  });
  const through = result.through as BatchAddress;
  const saveIn = (work: string): Promise<void> =>
    fetchInto(
      files.filter(({ name }) => name === LEDGER_FILE),
      work,
    );
  const comparison = await compareExtract(input, { year: through.year, layouts: result.layouts ?? [], saveIn }, folder);
  return { through, ...comparison, notices: [...result.notices, ...comparison.notices] };
}
