import type { Batch } from "../../../lib/contract/resources.ts";
import type { LaneFilter } from "../../../lib/contract/routes.ts";
import { withService } from "./connect.ts";
import { batchName, print, table } from "./output.ts";
import type { ServiceOptions } from "./service-command.ts";

export async function listBatches(options: ServiceOptions & LaneFilter & { unfinished?: boolean }): Promise<void> {
  const { aip, year, unfinished } = options;
  const batches: Batch[] = [];
  await withService(options, {}, async ({ client }) => {
    let cursor: string | undefined;
    do {
      const page = await client.call("listBatches", { aip, year, unfinished, cursor });
      batches.push(...page.batches);
      cursor = page.cursor;
    } while (cursor);
  });
  print(options, { batches }, () => (batches.length > 0 ? batchTable(batches) : ["No batches."]));
}

export function batchTable(batches: readonly Batch[]): string[] {
  return table(
    ["Batch", "State", "Stage", "Age", "Status", "Records", "File", "Note"],
    batches.map((batch) => [
      batchName(batch),
      batch.state,
      batch.stage,
      ageOf(batch.receivedAt),
      batch.status,
      batch.records?.sent,
      batch.name,
      batch.heldBy ? `held by batch ${batch.heldBy}` : (batch.abandoned?.reason ?? batch.failure),
    ]),
  );
}

const UNITS = { d: 86_400, h: 3600, m: 60 };

function ageOf(time: string): string {
  const seconds = Math.max(0, (Date.now() - Date.parse(time)) / 1000);
  const [unit, size] = Object.entries(UNITS).find(([, length]) => seconds >= 2 * length) ?? ["s", 1];
  return `${Math.floor(seconds / size)}${unit}`;
}
