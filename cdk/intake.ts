import { Aws, Duration } from "aws-cdk-lib";
import { PolicyStatement, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import type * as lambda from "aws-cdk-lib/aws-lambda";
import { SqsEventSource } from "aws-cdk-lib/aws-lambda-event-sources";
import type { Bucket, CfnBucket } from "aws-cdk-lib/aws-s3";
import { Queue, QueueEncryption } from "aws-cdk-lib/aws-sqs";
import { Construct } from "constructs";
import { AREAS, FUNCTIONS } from "../lib/service/runtime/deployment.ts";

const PRIVATE = {
  encryption: QueueEncryption.SQS_MANAGED,
  enforceSSL: true,
  retentionPeriod: Duration.days(14),
} as const;

/** S3 → SQS → the intake function. */
export class Intake extends Construct {
  readonly queue: Queue;
  readonly deadLetters: Queue;

  constructor(scope: Construct, id: string, uploads: Bucket, intake: lambda.Function) {
    super(scope, id);
    this.deadLetters = new Queue(this, "DeadLetters", PRIVATE);
    this.queue = new Queue(this, "Queue", {
      ...PRIVATE,
      visibilityTimeout: Duration.seconds(6 * FUNCTIONS.intake.seconds),
      deadLetterQueue: { queue: this.deadLetters, maxReceiveCount: 5 },
    });
    intake.addEventSource(new SqsEventSource(this.queue, { batchSize: 10, reportBatchItemFailures: true }));

    // `addEventNotification` would deploy a further Lambda, with rights over every bucket. The policy cannot name
    // the bucket, as S3 tests it while making the bucket; intake trusts nothing in an event that it does not look up.
    this.queue.addToResourcePolicy(
      new PolicyStatement({
        principals: [new ServicePrincipal("s3.amazonaws.com")],
        actions: ["sqs:SendMessage"],
        resources: [this.queue.queueArn],
        conditions: { StringEquals: { "aws:SourceAccount": Aws.ACCOUNT_ID } },
      }),
    );
    const bucket = uploads.node.defaultChild as CfnBucket;
    bucket.node.addDependency(this.queue);
    const filter = { s3Key: { rules: [{ name: "prefix", value: AREAS.uploads.prefix }] } };
    bucket.notificationConfiguration = {
      queueConfigurations: [{ event: "s3:ObjectCreated:*", queue: this.queue.queueArn, filter }],
    };
  }
}
