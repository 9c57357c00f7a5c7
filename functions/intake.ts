import { BatchProcessor, EventType, processPartialResponse } from "@aws-lambda-powertools/batch";
import type { SQSEvent, SQSRecord } from "aws-lambda";
import * as z from "zod/mini";
import { uploadsIn } from "../lib/service/batches/arrivals.ts";
import { intake } from "../lib/service/batches/intake.ts";
import { handlerOf } from "../lib/service/runtime/handler.ts";
import { log } from "../lib/service/runtime/telemetry.ts";

const sqsEvent = z.object({ Records: z.array(z.object({ messageId: z.string(), body: z.string() })) });

async function takeMessage({ messageId, body }: SQSRecord): Promise<void> {
  try {
    for (const uploadId of uploadsIn(body)) await intake(uploadId);
  } catch (error) {
    log.error("A message was left on the queue.", { messageId, error });
    throw error;
  }
}

// The messages go one at a time, because the intake of one upload may take in others of the same sender.
export const handler = handlerOf(sqsEvent, (event) =>
  processPartialResponse(event as SQSEvent, takeMessage, new BatchProcessor(EventType.SQS), {
    processInParallel: false,
    throwOnFullBatchFailure: false,
  }),
);
