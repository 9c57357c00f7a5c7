import { Aws, Fn, RemovalPolicy } from "aws-cdk-lib";
import { LogGroup, RetentionDays } from "aws-cdk-lib/aws-logs";
import type { Construct } from "constructs";
import { installationOf } from "./installation.ts";

/** Logs are kept for 13 months, so that one year-end can be compared with the last. */
export function logGroup(scope: Construct, logGroupName?: string): LogGroup {
  return new LogGroup(scope, "Logs", {
    logGroupName,
    retention: RetentionDays.THIRTEEN_MONTHS,
    encryptionKey: installationOf(scope).key,
    removalPolicy: RemovalPolicy.RETAIN_ON_UPDATE_OR_DELETE,
  });
}

/**
 * Makes a log group that an AWS service writes to. Outside `/aws/vendedlogs/`, each such group lengthens a policy
 * that the whole account shares, and that holds only 5,120 characters.
 */
export function serviceLogGroup(scope: Construct): LogGroup {
  // The stack's ID keeps the name apart from that of a group which a deleted stack left behind.
  const stackId = Fn.select(2, Fn.split("/", Aws.STACK_ID));
  return logGroup(scope, `/aws/vendedlogs/${installationOf(scope).name}/${scope.node.id}/${stackId}`);
}
