import { type CfnElement, Duration, RemovalPolicy, Validations } from "aws-cdk-lib";
import { AttributeType, BillingMode, Table } from "aws-cdk-lib/aws-dynamodb";
import { AnyPrincipal, Effect, PolicyStatement } from "aws-cdk-lib/aws-iam";
import * as s3 from "aws-cdk-lib/aws-s3";
import { Construct } from "constructs";
import type { Bucket } from "../lib/service/runtime/deployment.ts";

const PRIVATE = {
  encryption: s3.BucketEncryption.S3_MANAGED,
  blockPublicAccess: s3.BlockPublicAccess.BLOCK_ALL,
  enforceSSL: true,
  removalPolicy: RemovalPolicy.RETAIN,
} as const;

/** Everything that holds data. All of it outlives the stack. */
export class Storage extends Construct {
  readonly table: Table;
  readonly buckets: Readonly<Record<Bucket, s3.Bucket>>;

  constructor(scope: Construct, id: string) {
    super(scope, id);

    this.table = pinned(
      new Table(this, "Ledger", {
        partitionKey: { name: "pk", type: AttributeType.STRING },
        sortKey: { name: "sk", type: AttributeType.STRING },
        billingMode: BillingMode.PAY_PER_REQUEST,
        pointInTimeRecoverySpecification: { pointInTimeRecoveryEnabled: true },
        deletionProtection: true,
        removalPolicy: RemovalPolicy.RETAIN,
      }),
    );

    const accessLogs = pinned(
      new s3.Bucket(this, "AccessLogs", { ...PRIVATE, lifecycleRules: [{ expiration: Duration.days(400) }] }),
    );
    Validations.of(accessLogs).acknowledge({
      id: "AwsSolutions-S1",
      reason: "This bucket holds the others' access logs; logging it would only feed itself.",
    });
    const bucket = (name: string, versioned: boolean, rule: s3.LifecycleRule = {}): s3.Bucket =>
      pinned(
        new s3.Bucket(this, name, {
          ...PRIVATE,
          versioned,
          serverAccessLogsBucket: accessLogs,
          serverAccessLogsPrefix: `${name.toLowerCase()}/`,
          lifecycleRules: [{ abortIncompleteMultipartUploadAfter: Duration.days(1), ...rule }],
        }),
      );
    this.buckets = {
      uploads: bucket("Uploads", true),
      data: bucket("Data", true, { noncurrentVersionExpiration: Duration.days(35) }),
      work: bucket("Work", false, { expiration: Duration.days(30) }),
    };

    this.buckets.uploads.addToResourcePolicy(
      new PolicyStatement({
        sid: "UploadsAreNeverDeleted",
        effect: Effect.DENY,
        principals: [new AnyPrincipal()],
        actions: ["s3:DeleteObject", "s3:DeleteObjectVersion"],
        resources: [this.buckets.uploads.arnForObjects("*")],
      }),
    );
  }
}

/**
 * Makes the construct's own ID its logical ID, so that moving it in the tree cannot replace it with an empty one.
 * A local state folder names its table and buckets by the same IDs.
 */
function pinned<T extends Construct>(resource: T): T {
  (resource.node.defaultChild as CfnElement).overrideLogicalId(resource.node.id);
  return resource;
}
