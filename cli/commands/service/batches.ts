import type { Batch } from "../../../lib/contract/resources.ts";
import type { LaneFilter } from "../../../lib/contract/routes.ts";
import { counted, shortTime } from "../../../lib/values/words.ts";
import { withService } from "./connect.ts";
import { warnIfBehind } from "./notices.ts";
import { batchName, LANE_NOTE, print, table } from "./output.ts";
import type { ServiceOptions } from "./service-command.ts";

export async function listBatches(options: ServiceOptions & LaneFilter & { unfinished?: boolean }): Promise<void> {
  const { aip, year, unfinished } = options;
  const batches: Batch[] = [];
  const warning = await withService(options, {}, async ({ client }) => {
    let cursor: string | undefined;
    do {
      const page = await client.call("listBatches", { aip, year, unfinished, cursor });
      batches.push(...page.batches);
      cursor = page.cursor;
    } while (cursor);
    return warnIfBehind(client);
  });
  const note = batches.some(({ aip, year }) => aip === "00" || year === 0) ? ["", LANE_NOTE] : [];
  print(options, { batches, ...warning }, () =>
    batches.length > 0 ? [...batchTable(batches), ...note] : ["No batches."],
  );
}

export function batchTable(batches: readonly Batch[]): string[] {
  return table(
    [
      "Batch",
      "State",
      "Stage",
      "Received (UTC)",
      "Age",
      "Status",
      "Records",
      "Accepted",
      "Rejected",
      "Escrow",
      "Unknown",
      "File",
      "Note",
    ],
    batches.map((batch) => [
      batchName(batch),
      batch.state,
      batch.stage,
      shortTime(batch.receivedAt),
      ageOf(batch.receivedAt),
      batch.status,
      batch.records?.sent,
      batch.records?.accepted,
      batch.records?.rejected,
      batch.records?.escrow,
      batch.records?.unknown,
      batch.name,
      noteOn(batch),
    ]),
  );
}

function noteOn({ heldBy, abandoned, failure, changedRecords }: Batch): string | undefined {
  if (heldBy) return `held by batch ${heldBy}`;
  return changedRecords ? `reprocessing changed ${counted(changedRecords, "verdict")}` : (abandoned?.reason ?? failure);
}

const UNITS = { d: 86_400, h: 3600, m: 60 };

function ageOf(time: string): string {
  const seconds = Math.max(0, (Date.now() - Date.parse(time)) / 1000);
  const [unit, size] = Object.entries(UNITS).find(([, length]) => seconds >= 2 * length) ?? ["s", 1];
  return `${Math.floor(seconds / size)}${unit}`;
}
