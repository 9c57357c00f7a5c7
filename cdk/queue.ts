import { Duration } from "aws-cdk-lib";
import { Queue, QueueEncryption, type QueueProps } from "aws-cdk-lib/aws-sqs";
import type { Construct } from "constructs";
import { installationOf } from "./installation.ts";

/** Makes an encrypted queue that keeps its messages for as long as SQS allows. */
export function privateQueue(scope: Construct, id: string, props: QueueProps = {}): Queue {
  const { key } = installationOf(scope);
  return new Queue(scope, id, {
    encryption: key ? QueueEncryption.KMS : QueueEncryption.SQS_MANAGED,
    encryptionMasterKey: key,
    enforceSSL: true,
    retentionPeriod: Duration.days(14),
    ...props,
  });
}
