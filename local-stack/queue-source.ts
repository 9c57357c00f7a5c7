import type { Notification } from "./blueprint.ts";
import type { Invoke } from "./executions.ts";
import { callService } from "./json-protocol.ts";
import { REGION } from "./loopback.ts";
import type { S3Server } from "./s3/s3-server.ts";

export interface QueueSource {
  isEmpty(): boolean;
  stop(): void;
}

interface Message {
  readonly MessageId: string;
  readonly ReceiptHandle: string;
  readonly Body: string;
  readonly Attributes: Readonly<Record<string, string>>;
}

/** Connects a bucket to its queue, and the queue to its function, as Lambda's event source mapping does. */
export function startQueueSource(s3: S3Server, notification: Notification, invoke: Invoke): QueueSource {
  const { bucket, prefix, target, batchSize, maxReceiveCount } = notification;
  const deadLetterTargetArn = s3.createQueue(`${notification.queue}-dead`).arn;
  const RedrivePolicy = JSON.stringify({ deadLetterTargetArn, maxReceiveCount });
  const queue = s3.createQueue(notification.queue, { RedrivePolicy, VisibilityTimeout: "600" });
  s3.notify(bucket, prefix, queue);
  const call = <T>(action: string, input: object): Promise<T> =>
    callService<T>(s3.url, `AmazonSQS.${action}`, { QueueUrl: queue.url, ...input });

  async function failuresOf(messages: readonly Message[]): Promise<string[]> {
    const Records = messages.map((message) => ({
      messageId: message.MessageId,
      receiptHandle: message.ReceiptHandle,
      body: message.Body,
      attributes: message.Attributes,
      messageAttributes: {},
      eventSource: "aws:sqs",
      eventSourceARN: queue.arn,
      awsRegion: REGION,
    }));
    try {
      const answer = (await invoke(target, { Records })) as { batchItemFailures?: { itemIdentifier: string }[] };
      return (answer.batchItemFailures ?? []).map((failure) => failure.itemIdentifier);
    } catch {
      return messages.map((message) => message.MessageId);
    }
  }

  async function deliver(): Promise<void> {
    const wanted = { MaxNumberOfMessages: batchSize, WaitTimeSeconds: 1, MessageSystemAttributeNames: ["All"] };
    const { Messages = [] } = await call<{ Messages?: Message[] }>("ReceiveMessage", wanted);
    if (Messages.length === 0) return;
    const failed = await failuresOf(Messages);
    for (const { MessageId, ReceiptHandle } of Messages) {
      // A failed message comes again at once, where AWS would wait out minutes of visibility timeout.
      if (failed.includes(MessageId)) await call("ChangeMessageVisibility", { ReceiptHandle, VisibilityTimeout: 0 });
      else await call("DeleteMessage", { ReceiptHandle });
    }
  }

  let stopped = false;
  void (async (): Promise<void> => {
    // Only a server that is closing fails a call, and the sweep finds any upload that was left behind.
    while (!stopped) await deliver().catch(() => {});
  })();
  return {
    isEmpty: () => s3.messageCount(queue) === 0,
    stop(): void {
      stopped = true;
    },
  };
}
