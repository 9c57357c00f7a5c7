import { RemovalPolicy } from "aws-cdk-lib";
import { LogGroup, RetentionDays } from "aws-cdk-lib/aws-logs";
import type { Construct } from "constructs";

/** Kept 13 months, so that one year-end can be compared with the last. */
export function logGroup(scope: Construct): LogGroup {
  return new LogGroup(scope, "Logs", { retention: RetentionDays.THIRTEEN_MONTHS, removalPolicy: RemovalPolicy.RETAIN });
}
