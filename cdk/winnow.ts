import { join } from "node:path";
import { Annotations, Stack } from "aws-cdk-lib";
import type { DomainName, HttpApi } from "aws-cdk-lib/aws-apigatewayv2";
import type { Alarm } from "aws-cdk-lib/aws-cloudwatch";
import type { UserPool } from "aws-cdk-lib/aws-cognito";
import type { ITable } from "aws-cdk-lib/aws-dynamodb";
import type { EventBus } from "aws-cdk-lib/aws-events";
import type { Role } from "aws-cdk-lib/aws-iam";
import type { IKey } from "aws-cdk-lib/aws-kms";
import * as lambda from "aws-cdk-lib/aws-lambda";
import type { IBucket } from "aws-cdk-lib/aws-s3";
import type { Topic } from "aws-cdk-lib/aws-sns";
import type { Queue } from "aws-cdk-lib/aws-sqs";
import type { StateMachine } from "aws-cdk-lib/aws-stepfunctions";
import { Construct } from "constructs";
import { type Bucket, FUNCTIONS, type FunctionName, VARIABLES } from "../lib/service/runtime/deployment.ts";
import { Api } from "./api.ts";
import { BatchEvents } from "./batch-events.ts";
import { type Config, readOptions, settingVariables } from "./config.ts";
import { WebConsole } from "./console.ts";
import { dataKey, newKey } from "./encryption.ts";
import { grantsFor } from "./grants.ts";
import { addOutput, registerInstallation } from "./installation.ts";
import { Intake } from "./intake.ts";
import { batchMachine, taskMachine } from "./machines.ts";
import { addAlarms, addDashboard } from "./monitoring.ts";
import { machineArn } from "./names.ts";
import type { WinnowProps } from "./props.ts";
import { checkRegion } from "./region.ts";
import { Schedules } from "./schedules.ts";
import { Storage } from "./storage.ts";
import { Watch } from "./watch.ts";
import { type Functions, WinnowFunction } from "./winnow-function.ts";

/** The construct sets these CDK feature flags for itself, so that it does not depend on the app's cdk.json. */
const FEATURE_FLAGS = ["@aws-cdk/aws-s3:serverAccessLogsUseBucketPolicy", "@aws-cdk/aws-iam:minimizePolicies"];

/** The build puts the functions' bundles beside dist/cdk.js. */
function packagedCode(name: FunctionName): lambda.Code {
  return lambda.Code.fromAsset(join(import.meta.dirname, "functions", name));
}

/** This construct deploys the whole service. Functions, their grants and the routes come from the declarations in lib/service. */
export class Winnow extends Construct {
  /** Give this URL to `winnow --endpoint`. */
  readonly endpoint: string;
  readonly api: HttpApi;
  /** This is the custom domain, if there is one. Point its DNS record at `regionalDomainName`. */
  readonly domainName: DomainName | undefined;
  /** This is the console's address, if the console is on. */
  readonly consoleUrl: string | undefined;
  /** The console's users sign in to this pool. It is undefined if the console is off or has another provider. */
  readonly userPool: UserPool | undefined;
  readonly operatorRole: Role;
  /** This maps each AIP's code to the role that it assumes. */
  readonly aipRoles: Readonly<Record<string, Role>>;
  readonly table: ITable;
  readonly buckets: Readonly<Record<Bucket, IBucket>>;
  /** This is the customer-managed key, if there is one. */
  readonly encryptionKey: IKey | undefined;
  readonly functions: Readonly<Record<FunctionName, lambda.Function>>;
  readonly batchMachine: StateMachine;
  readonly taskMachine: StateMachine;
  readonly intakeQueue: Queue;
  readonly deadLetterQueue: Queue;
  /** This bus gets a `Batch Finished` event for each batch. */
  readonly eventBus: EventBus;
  /** This maps each AIP's code to the topic that carries its events. */
  readonly aipTopics: Readonly<Record<string, Topic>>;
  readonly alarmTopic: Topic;
  readonly alarms: readonly Alarm[];

  constructor(scope: Construct, id: string, props: WinnowProps = {}) {
    super(scope, id);
    for (const flag of FEATURE_FLAGS) this.node.setContext(flag, true);
    const { encryptionKey, domain, code = packagedCode, consoleCode, ...options } = props;
    const config = readOptions({ ...options, name: options.name ?? Stack.of(this).stackName });
    checkRegion(Stack.of(this), config);
    if ((config.uploadUrlSeconds ?? 0) > 3600) {
      const warning = "An upload URL lasts 3,600 seconds at most, whatever uploadUrlSeconds says.";
      Annotations.of(this).addWarningV2("winnow:uploadUrlSeconds", warning);
    }
    const key = dataKey(this, encryptionKey);
    registerInstallation({ root: this, name: config.name, key });

    const storage = new Storage(this, "Storage", config);
    // CloudWatch and EventBridge cannot publish to a topic that is encrypted with the AWS managed key.
    const topicKey = key ?? newKey(this, "TopicKey");
    const watch = new Watch(this, "Watch", config.alarmEmails, topicKey);
    const events = new BatchEvents(this, "Events", config.aips, topicKey);

    const environment = environmentOf(config, storage, events.bus);
    const functions = new Construct(this, "Functions");
    this.functions = Object.fromEntries(
      (Object.keys(FUNCTIONS) as FunctionName[]).map((name) => {
        const grants = grantsFor(FUNCTIONS[name], storage, events.bus);
        const megabytes = name === "export-srf" ? config.exportMegabytes : undefined;
        const made = new WinnowFunction(functions, name, { code: code(name), megabytes, environment, grants, watch });
        return [name, made.lambda];
      }),
    ) as Functions;

    this.batchMachine = batchMachine(this, this.functions, config.shardConcurrency);
    this.taskMachine = taskMachine(this, this.functions);
    const intake = new Intake(this, "Intake", storage.buckets.uploads, this.functions.intake);
    const api = new Api(this, "Api", this.functions.api, config, domain);
    const served = { api, handler: this.functions.api, buckets: storage.buckets, fips: config.fips, code: consoleCode };
    const webConsole = config.console && new WebConsole(this, "Console", { ...served, options: config.console });
    new Schedules(this, "Schedules", this.functions, config, intake.deadLetters);
    // A principal that does not exist is the likeliest cause of a failed first deployment, and it fails its role.
    const roles = [api.operatorRole, ...Object.values(api.aipRoles)];
    storage.makeAfter(...roles.flatMap((role) => role.node.defaultChild ?? []));

    const machines = [this.batchMachine, this.taskMachine];
    const watched = { intake, api: api.http, table: storage.table, machines, undelivered: events.undelivered };
    addAlarms(watch, watched);
    addDashboard(watch, watched);
    addOutput(this, "TableName", storage.table.tableName);

    this.endpoint = api.endpoint;
    this.api = api.http;
    this.domainName = api.domainName;
    this.consoleUrl = webConsole?.url;
    this.userPool = webConsole?.userPool;
    this.operatorRole = api.operatorRole;
    this.aipRoles = api.aipRoles;
    this.table = storage.table;
    this.buckets = storage.buckets;
    this.encryptionKey = key;
    this.intakeQueue = intake.queue;
    this.deadLetterQueue = intake.deadLetters;
    this.eventBus = events.bus;
    this.aipTopics = events.topics;
    this.alarmTopic = watch.topic;
    this.alarms = watch.alarms;
  }
}

/** Returns the variables that every function has. */
function environmentOf(config: Config, storage: Storage, bus: EventBus): Record<string, string> {
  return {
    ...settingVariables(config),
    POWERTOOLS_SERVICE_NAME: config.name,
    [VARIABLES.table]: storage.table.tableName,
    [VARIABLES.uploads]: storage.buckets.uploads.bucketName,
    [VARIABLES.work]: storage.buckets.work.bucketName,
    [VARIABLES.data]: storage.buckets.data.bucketName,
    [VARIABLES.batchMachine]: machineArn(storage, "batchMachine"),
    [VARIABLES.taskMachine]: machineArn(storage, "taskMachine"),
    [VARIABLES.eventBus]: bus.eventBusName,
    ...(config.stuckMinutes && { [VARIABLES.stuckMinutes]: String(config.stuckMinutes) }),
    ...(config.uploadUrlSeconds && { [VARIABLES.uploadSeconds]: String(config.uploadUrlSeconds) }),
    ...(config.fips && { AWS_USE_FIPS_ENDPOINT: "true" }),
  };
}
