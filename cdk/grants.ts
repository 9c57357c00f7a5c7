import type { IEventBus } from "aws-cdk-lib/aws-events";
import { PolicyStatement } from "aws-cdk-lib/aws-iam";
import { AREAS, type Area, type Needs } from "../lib/service/runtime/deployment.ts";
import { USE_KEY } from "./encryption.ts";
import { installationOf } from "./installation.ts";
import { executionsArn, machineArn } from "./names.ts";
import type { Storage } from "./storage.ts";

/** Grants exactly what a function declares that it needs. CDK's own `grant` methods give more. */
export function grantsFor(needs: Needs, storage: Storage, bus: IEventBus): PolicyStatement[] {
  const { reads = [], lists = [], writes = [], starts = [], describes = [] } = needs;
  const { key } = installationOf(storage);
  const bucketOf = (area: Area) => storage.buckets[AREAS[area].bucket];
  const objectsOf = (area: Area): string => bucketOf(area).arnForObjects(`${AREAS[area].prefix}*`);

  const grants = [
    { actions: needs.table.map((action) => `dynamodb:${action}`), resources: [storage.table.tableArn] },
    { actions: ["s3:GetObject"], resources: reads.map(objectsOf) },
    {
      actions: ["s3:ListBucket"],
      resources: [...new Set([...reads, ...lists].map(bucketOf))].map((bucket) => bucket.bucketArn),
    },
    { actions: ["s3:PutObject", "s3:AbortMultipartUpload"], resources: writes.map(objectsOf) },
    { actions: ["states:StartExecution"], resources: starts.map((machine) => machineArn(storage, machine)) },
    { actions: ["states:DescribeExecution"], resources: describes.map((machine) => executionsArn(storage, machine)) },
    { actions: ["events:PutEvents"], resources: needs.announces ? [bus.eventBusArn] : [] },
    { actions: USE_KEY, resources: key ? [key.keyArn] : [] },
  ];
  return grants
    .filter(({ actions, resources }) => actions.length > 0 && resources.length > 0)
    .map((grant) => new PolicyStatement(grant));
}
