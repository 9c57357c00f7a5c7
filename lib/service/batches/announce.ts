import { EventBridgeClient, PutEventsCommand } from "@aws-sdk/client-eventbridge";
import type { LedgerReplaced } from "../../contract/books.ts";
import type { BatchFinished } from "../../contract/resources.ts";
import { announced, type Head } from "../../ledger/head.ts";
import { changeHead } from "../../ledger/heads.ts";
import { laneName, winningRun } from "../../ledger/lane.ts";
import { readSlot } from "../../ledger/slots.ts";
import { PassingFault } from "../../storage/passing-faults.ts";
import { CLIENT_OPTIONS } from "../aws/client-options.ts";
import { table } from "../aws/table.ts";
import { BATCH_FINISHED, LEDGER_REPLACED } from "../runtime/deployment.ts";
import { client, variable } from "../runtime/runtime.ts";
import { readRun } from "./runs.ts";

const events = client("events", () => new EventBridgeClient(CLIENT_OPTIONS.events));

export class EventNotSent extends Error {
  override readonly name = "EventNotSent";
}

/** Sends a head's pending events. The write that finishes a batch also marks its event as pending, so none is lost. */
export async function announce(head: Head): Promise<void> {
  const { aip, year, live, unannounced, unannouncedSwitch: change } = head;
  if (unannounced.length === 0 && change === undefined) return;
  for (const number of unannounced)
    await send(BATCH_FINISHED, await detailOf(head, number), `${laneName(head)}/${number}`);
  if (change !== undefined) {
    const { generation, changedRecords } =
      change === "promoted" ? live : { ...live, changedRecords: head.candidate?.changedRecords ?? 0 };
    await send(LEDGER_REPLACED, { version: 1, aip, year, change, generation, changedRecords }, laneName(head));
  }
  await changeHead(table(), head, (current) => {
    const after = announced(current, unannounced);
    return current.epoch === head.epoch ? { ...after, unannouncedSwitch: undefined } : after;
  });
}

async function send(
  { source, detailType }: { readonly source: string; readonly detailType: string },
  detail: BatchFinished | LedgerReplaced,
  about: string,
): Promise<void> {
  const entry = {
    EventBusName: variable("eventBus"),
    Source: source,
    DetailType: detailType,
    Detail: JSON.stringify(detail),
  };
  const reply = await events().send(new PutEventsCommand({ Entries: [entry] }));
  if (!reply.FailedEntryCount) return;
  const reason = reply.Entries?.map(({ ErrorCode }) => ErrorCode).join();
  const message = `EventBridge did not take the event for ${about}: ${reason}.`;
  throw /Internal|Throttl/.test(reason ?? "") ? new PassingFault(message) : new EventNotSent(message);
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
