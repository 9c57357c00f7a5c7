import { type App, Stack } from "aws-cdk-lib";
import { Key } from "aws-cdk-lib/aws-kms";
import type { Code } from "aws-cdk-lib/aws-lambda";
import { Construct } from "constructs";
import { FUNCTIONS, type FunctionName, VARIABLES } from "../lib/service/runtime/deployment.ts";
import { Api } from "./api.ts";
import { BatchEvents } from "./batch-events.ts";
import { type Config, settingVariables } from "./config.ts";
import { grantsFor } from "./grants.ts";
import { Intake } from "./intake.ts";
import { batchMachine, taskMachine } from "./machines.ts";
import { addAlarms, addDashboard } from "./monitoring.ts";
import { machineArn } from "./names.ts";
import { Schedules } from "./schedules.ts";
import { Storage } from "./storage.ts";
import { Watch } from "./watch.ts";
import { type Functions, WinnowFunction } from "./winnow-function.ts";

/** The CDK feature flags that the stack relies on. They are here, not in cdk.json, so that every synthesis has them. */
export const FEATURE_FLAGS = {
  "@aws-cdk/aws-s3:serverAccessLogsUseBucketPolicy": true,
  "@aws-cdk/aws-iam:minimizePolicies": true,
} as const;

/** The whole service. Functions, their grants and the routes come from the declarations in lib/service. */
export class WinnowStack extends Stack {
  constructor(app: App, config: Config, codeOf: (name: FunctionName) => Code) {
    super(app, config.stackName, {
      description: "Winnow: batch acceptance for federal crop insurance",
      terminationProtection: true,
    });
    const storage = new Storage(this, "Storage");
    // CloudWatch cannot publish to a topic that is encrypted with the AWS managed key.
    const topicKey = new Key(this, "TopicKey", { enableKeyRotation: true });
    const watch = new Watch(this, "Watch", config.alarmEmails, topicKey);
    const { bus } = new BatchEvents(this, "Events", config.aips, topicKey);

    const environment = {
      ...settingVariables(config),
      POWERTOOLS_SERVICE_NAME: this.stackName,
      [VARIABLES.table]: storage.table.tableName,
      [VARIABLES.uploads]: storage.buckets.uploads.bucketName,
      [VARIABLES.work]: storage.buckets.work.bucketName,
      [VARIABLES.data]: storage.buckets.data.bucketName,
      [VARIABLES.batchMachine]: machineArn(this, "batchMachine"),
      [VARIABLES.taskMachine]: machineArn(this, "taskMachine"),
      [VARIABLES.eventBus]: bus.eventBusName,
      ...(config.stuckMinutes && { [VARIABLES.stuckMinutes]: String(config.stuckMinutes) }),
      ...(config.uploadUrlSeconds && { [VARIABLES.uploadSeconds]: String(config.uploadUrlSeconds) }),
    };
    const scope = new Construct(this, "Functions");
    const functions = Object.fromEntries(
      (Object.keys(FUNCTIONS) as FunctionName[]).map((name) => {
        const grants = grantsFor(FUNCTIONS[name], storage, bus);
        return [name, new WinnowFunction(scope, name, { code: codeOf(name), environment, grants, watch }).lambda];
      }),
    ) as Functions;

    batchMachine(this, functions, config.shardConcurrency);
    taskMachine(this, functions);
    const intake = new Intake(this, "Intake", storage.buckets.uploads, functions.intake);
    const api = new Api(this, "Api", functions.api, config);
    new Schedules(this, "Schedules", functions, config, intake.deadLetters);

    const watched = { intake, api: api.http, table: storage.table };
    addAlarms(watch, watched);
    addDashboard(watch, watched);
  }
}
