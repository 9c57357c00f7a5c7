import { EventBridgeClient, PutEventsCommand } from "@aws-sdk/client-eventbridge";
import type { BatchFinished } from "../../contract/resources.ts";
import { announced, type Head } from "../../ledger/head.ts";
import { changeHead } from "../../ledger/heads.ts";
import { laneName, winningRun } from "../../ledger/lane.ts";
import { readSlot } from "../../ledger/slots.ts";
import { PassingFault } from "../../storage/passing-faults.ts";
import { CLIENT_OPTIONS } from "../aws/client-options.ts";
import { table } from "../aws/table.ts";
import { BATCH_FINISHED } from "../runtime/deployment.ts";
import { client, variable } from "../runtime/runtime.ts";
import { readRun } from "./runs.ts";

const events = client("events", () => new EventBridgeClient(CLIENT_OPTIONS.events));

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
      const message = `EventBridge did not take the event for ${laneName(head)}/${number}: ${reason}.`;
      throw /Internal|Throttl/.test(reason ?? "") ? new PassingFault(message) : new EventNotSent(message);
    }
  }
  await changeHead(table(), head, (current) => announced(current, head.unannounced));
}

async function detailOf(head: Head, number: number): Promise<BatchFinished> {
  const batch = { version: 1, aip: head.aip, year: head.year, number } as const;
  const id = winningRun(head.live, number);
  if (id === undefined) {
    const slot = await readSlot(table(), head, number);
    if (slot !== undefined) return { ...batch, uploadId: slot.uploadId, status: "abandoned" };
  } else {
    const { uploadId, outcome } = await readRun(id);
    if (outcome !== undefined) return { ...batch, uploadId, status: outcome.status, records: outcome.records };
  }
  throw new EventNotSent(`Nothing records how ${laneName(head)}/${number} ended.`);
}
