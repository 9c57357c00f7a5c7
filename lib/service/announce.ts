import { EventBridgeClient, PutEventsCommand } from "@aws-sdk/client-eventbridge";
import { announced, type Head } from "../ledger/head.ts";
import { changeHead } from "../ledger/heads.ts";
import { laneName, winningRun } from "../ledger/lane.ts";
import { readSlot } from "../ledger/slots.ts";
import { table } from "./aws/table.ts";
import { BATCH_FINISHED } from "./deployment.ts";
import type { BatchFinished } from "./resources.ts";
import { readRun } from "./runs.ts";
import { client, variable } from "./runtime.ts";

const events = client("events", () => new EventBridgeClient({ maxAttempts: 6 }));

export class EventNotSent extends Error {
  override readonly name = "EventNotSent";
}

/** Sends the events that a head owes. The write that finishes a batch also notes the debt, so none is lost. */
export async function announce(head: Head): Promise<void> {
  if (head.unannounced.length === 0) return;
  for (const number of head.unannounced) {
    const entry = {
      EventBusName: variable("eventBus"),
      Source: BATCH_FINISHED.source,
      DetailType: BATCH_FINISHED.detailType,
      Detail: JSON.stringify(await detailOf(head, number)),
    };
    const reply = await events().send(new PutEventsCommand({ Entries: [entry] }));
    if (reply.FailedEntryCount) {
      const reason = reply.Entries?.map(({ ErrorCode }) => ErrorCode).join();
      throw new EventNotSent(`EventBridge did not take the event for ${laneName(head)}/${number}: ${reason}.`);
    }
  }
  await changeHead(table(), head, (current) => announced(current, head.unannounced));
}

async function detailOf(head: Head, number: number): Promise<BatchFinished> {
  const batch = { version: 1, aip: head.aip, year: head.year, number } as const;
  const id = winningRun(head.live, number);
  const run = id && (await readRun(id));
  if (run?.outcome !== undefined) {
    return { ...batch, uploadId: run.uploadId, status: run.outcome.status, records: run.outcome.records };
  }
  return { ...batch, uploadId: (await readSlot(table(), head, number))?.uploadId ?? "", status: "abandoned" };
}
