import { Aws, Duration, Stack, Validations } from "aws-cdk-lib";
import { PolicyStatement, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import type * as lambda from "aws-cdk-lib/aws-lambda";
import { SqsEventSource } from "aws-cdk-lib/aws-lambda-event-sources";
import { Bucket, type CfnBucket, type IBucket } from "aws-cdk-lib/aws-s3";
import type { Queue } from "aws-cdk-lib/aws-sqs";
import { AwsCustomResource, AwsCustomResourcePolicy, PhysicalResourceId } from "aws-cdk-lib/custom-resources";
import { Construct } from "constructs";
import { AREAS, FUNCTIONS } from "../lib/service/runtime/deployment.ts";
import { privateQueue } from "./queue.ts";

const EVENT = "s3:ObjectCreated:*";

/** This construct passes S3's upload events through an SQS queue to the intake function. */
export class Intake extends Construct {
  readonly queue: Queue;
  readonly deadLetters: Queue;

  constructor(scope: Construct, id: string, uploads: IBucket, intake: lambda.Function) {
    super(scope, id);
    this.deadLetters = privateQueue(this, "DeadLetters");
    this.queue = privateQueue(this, "Queue", {
      visibilityTimeout: Duration.seconds(6 * FUNCTIONS.intake.seconds),
      deadLetterQueue: { queue: this.deadLetters, maxReceiveCount: 5 },
    });
    intake.addEventSource(new SqsEventSource(this.queue, { batchSize: 10, reportBatchItemFailures: true }));

    // The policy cannot name the bucket, because S3 tests it while making the bucket. That is safe, since intake
    // trusts nothing in an event that it does not look up.
    this.queue.addToResourcePolicy(
      new PolicyStatement({
        principals: [new ServicePrincipal("s3.amazonaws.com")],
        actions: ["sqs:SendMessage"],
        resources: [this.queue.queueArn],
        conditions: { StringEquals: { "aws:SourceAccount": Aws.ACCOUNT_ID } },
      }),
    );
    if (uploads instanceof Bucket) this.#listenToOwn(uploads);
    else this.#listenToExisting(uploads);
  }

  /** `addEventNotification` is not used, because it would deploy a further Lambda. */
  #listenToOwn(uploads: Bucket): void {
    const bucket = uploads.node.defaultChild as CfnBucket;
    bucket.node.addDependency(this.queue);
    const filter = { s3Key: { rules: [{ name: "prefix", value: AREAS.uploads.prefix }] } };
    bucket.notificationConfiguration = { queueConfigurations: [{ event: EVENT, queue: this.queue.queueArn, filter }] };
  }

  /** This replaces the bucket's notifications. S3 would refuse to add ours beside that of the stack which it outlived. */
  #listenToExisting(uploads: IBucket): void {
    const stack = Stack.of(this);
    const before = new Set(stack.node.children);
    const Filter = { Key: { FilterRules: [{ Name: "prefix", Value: AREAS.uploads.prefix }] } };
    const QueueConfigurations = [{ Events: [EVENT], QueueArn: this.queue.queueArn, Filter }];
    const notification = new AwsCustomResource(this, "Notification", {
      onUpdate: {
        service: "S3",
        action: "PutBucketNotificationConfiguration",
        parameters: { Bucket: uploads.bucketName, NotificationConfiguration: { QueueConfigurations } },
        physicalResourceId: PhysicalResourceId.of(uploads.bucketName),
      },
      policy: AwsCustomResourcePolicy.fromStatements([
        new PolicyStatement({ actions: ["s3:PutBucketNotification"], resources: [uploads.bucketArn] }),
      ]),
      installLatestAwsSdk: false,
    });
    notification.node.addDependency(this.queue);

    // CDK puts the function that makes the call at the top of the stack.
    const reason = "This is CDK's own function for custom resources, which runs only during a deployment.";
    for (const added of stack.node.children.filter((child) => !before.has(child))) {
      Validations.of(added).acknowledge({ id: "AwsSolutions-IAM4", reason }, { id: "AwsSolutions-L1", reason });
    }
  }
}
