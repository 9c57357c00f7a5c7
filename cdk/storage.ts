import { type CfnElement, Duration, RemovalPolicy, Validations } from "aws-cdk-lib";
import { AttributeType, BillingMode, type ITable, Table, TableEncryption } from "aws-cdk-lib/aws-dynamodb";
import { AnyPrincipal, Effect, PolicyStatement } from "aws-cdk-lib/aws-iam";
import * as s3 from "aws-cdk-lib/aws-s3";
import { Construct, type IDependable } from "constructs";
import type { Bucket } from "../lib/service/runtime/deployment.ts";
import type { Config } from "./config.ts";
import { installationOf } from "./installation.ts";
import { constructId } from "./names.ts";

const PRIVATE = {
  encryption: s3.BucketEncryption.S3_MANAGED,
  blockPublicAccess: s3.BlockPublicAccess.BLOCK_ALL,
  enforceSSL: true,
  removalPolicy: RemovalPolicy.RETAIN,
} as const;

/** This construct makes everything that holds data. All of it outlives the stack. */
export class Storage extends Construct {
  readonly table: ITable;
  readonly buckets: Readonly<Record<Bucket, s3.IBucket>>;
  readonly #made: Construct[] = [];
  #accessLogs: s3.Bucket | undefined;

  constructor(scope: Construct, id: string, { existing, warmThroughput }: Config) {
    super(scope, id);
    const { key } = installationOf(this);
    this.table = existing.table
      ? Table.fromTableAttributes(this, "Ledger", { tableName: existing.table, encryptionKey: key })
      : this.#pinned(
          new Table(this, "Ledger", {
            partitionKey: { name: "pk", type: AttributeType.STRING },
            sortKey: { name: "sk", type: AttributeType.STRING },
            billingMode: BillingMode.PAY_PER_REQUEST,
            warmThroughput,
            ...(key && { encryption: TableEncryption.CUSTOMER_MANAGED, encryptionKey: key }),
            pointInTimeRecoverySpecification: { pointInTimeRecoveryEnabled: true },
            deletionProtection: true,
            removalPolicy: RemovalPolicy.RETAIN,
          }),
        );

    const bucket = (name: Bucket, versioned: boolean, rule: s3.LifecycleRule = {}): s3.IBucket => {
      const given = existing[name];
      return given ? this.#existingBucket(name, given) : this.#newBucket(name, versioned, rule);
    };
    this.buckets = {
      uploads: bucket("uploads", true),
      data: bucket("data", true, { noncurrentVersionExpiration: Duration.days(35) }),
      work: bucket("work", false, { expiration: Duration.days(30) }),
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

  /** Has the table and buckets made after these resources, so that they are not left behind if one of those fails. */
  makeAfter(...resources: IDependable[]): void {
    for (const made of this.#made) made.node.defaultChild?.node.addDependency(...resources);
  }

  #newBucket(name: Bucket, versioned: boolean, rule: s3.LifecycleRule): s3.Bucket {
    const { key } = installationOf(this);
    this.#accessLogs ??= this.#newAccessLogs();
    return this.#pinned(
      new s3.Bucket(this, constructId(name), {
        ...PRIVATE,
        ...(key && { encryption: s3.BucketEncryption.KMS, encryptionKey: key, bucketKeyEnabled: true }),
        versioned,
        serverAccessLogsBucket: this.#accessLogs,
        serverAccessLogsPrefix: `${name}/`,
        lifecycleRules: [{ abortIncompleteMultipartUploadAfter: Duration.days(1), ...rule }],
      }),
    );
  }

  /** S3 delivers access logs only to a bucket that is under its own keys. */
  #newAccessLogs(): s3.Bucket {
    const logs = new s3.Bucket(this, "AccessLogs", {
      ...PRIVATE,
      lifecycleRules: [{ expiration: Duration.days(400) }],
    });
    Validations.of(logs).acknowledge({
      id: "AwsSolutions-S1",
      reason: "This bucket holds the others' access logs; logging it would only feed itself.",
    });
    return this.#pinned(logs);
  }

  /** A bucket keeps its settings when its stack is deleted, but loses its policy. This gives it one again. */
  #existingBucket(name: Bucket, bucketName: string): s3.IBucket {
    const encryptionKey = installationOf(this).key;
    const bucket = s3.Bucket.fromBucketAttributes(this, constructId(name), { bucketName, encryptionKey });
    bucket.policy = new s3.BucketPolicy(bucket, "Policy", { bucket });
    bucket.addToResourcePolicy(
      new PolicyStatement({
        effect: Effect.DENY,
        principals: [new AnyPrincipal()],
        actions: ["s3:*"],
        resources: [bucket.bucketArn, bucket.arnForObjects("*")],
        conditions: { Bool: { "aws:SecureTransport": "false" } },
      }),
    );
    return bucket;
  }

  /**
   * Makes a logical ID of the `Winnow` construct's ID and the resource's own, so that moving either in the tree cannot
   * replace the resource with an empty one. A local state folder names its table and buckets by the same IDs.
   */
  #pinned<T extends Construct>(resource: T): T {
    const { id } = installationOf(this).root.node;
    const prefix = id === "Default" ? "" : id.replace(/[^A-Za-z0-9]/g, "");
    (resource.node.defaultChild as CfnElement).overrideLogicalId(prefix + resource.node.id);
    this.#made.push(resource);
    return resource;
  }
}
