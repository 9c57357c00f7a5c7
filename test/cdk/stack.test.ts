import { readFileSync } from "node:fs";
import validateAsl from "asl-validator";
import { describe, expect, it } from "vitest";
import { readConfig } from "../../cdk/config.ts";
import { synthesiseTemplate } from "../../cdk/template.ts";
import { ROUTES } from "../../lib/contract/routes.ts";
import { blueprintOf, resolveLocally } from "../../scripts/blueprint.ts";
import { CONFIG, resourcesOf, statementsOf } from "./template-queries.ts";

process.env.CDK_VALIDATION = "false";
const template = synthesiseTemplate(CONFIG);
const blueprint = blueprintOf(template);
const all = (type) => resourcesOf(template, type);

describe("stored data", () => {
  it("outlives the stack, under logical IDs that never change", () => {
    const stateful = [...all("AWS::S3::Bucket"), ...all("AWS::DynamoDB::Table")];
    expect(stateful.map(({ id }) => id).sort()).toEqual(["AccessLogs", "Data", "Ledger", "Uploads", "Work"]);
    for (const resource of stateful) {
      expect(resource).toMatchObject({ DeletionPolicy: "Retain", UpdateReplacePolicy: "Retain" });
    }
  });

  it("keeps the local names by which existing state folders know it", () => {
    expect(blueprint.tables.map(({ TableName }) => TableName)).toEqual(["winnow-ledger"]);
    expect(blueprint.buckets).toEqual(expect.arrayContaining(["winnow-uploads", "winnow-data", "winnow-work"]));
  });

  it("is encrypted and private", () => {
    for (const { Properties } of all("AWS::S3::Bucket")) {
      expect(Properties.BucketEncryption).toBeDefined();
      expect(Object.values(Properties.PublicAccessBlockConfiguration)).toEqual([true, true, true, true]);
    }
    for (const { Properties } of all("AWS::SQS::Queue")) expect(Properties.SqsManagedSseEnabled).toBe(true);
  });

  it("expires only in the work and access-log buckets, and no one may delete an upload", () => {
    const expiring = all("AWS::S3::Bucket").filter(({ Properties }) =>
      Properties.LifecycleConfiguration.Rules.some((rule) => rule.ExpirationInDays),
    );
    expect(expiring.map(({ id }) => id).sort()).toEqual(["AccessLogs", "Work"]);
    const policy = all("AWS::S3::BucketPolicy").find(({ Properties }) => Properties.Bucket === "winnow-uploads");
    expect(policy.Properties.PolicyDocument.Statement).toContainEqual(
      expect.objectContaining({ Effect: "Deny", Action: ["s3:DeleteObject", "s3:DeleteObjectVersion"] }),
    );
  });
});

describe("a first deployment that fails", () => {
  it("has made no table or bucket, if a principal is at fault", () => {
    const callers = all("AWS::IAM::Role").filter(({ Properties }) => Properties.RoleName);
    expect(callers).toHaveLength(3);
    for (const { DependsOn } of [...all("AWS::S3::Bucket"), ...all("AWS::DynamoDB::Table")]) {
      expect(DependsOn).toEqual(expect.arrayContaining(callers.map(({ id }) => id)));
    }
  });

  it("leaves no log group or key behind, and can be deleted", () => {
    for (const { DeletionPolicy } of [...all("AWS::Logs::LogGroup"), ...all("AWS::KMS::Key")]) {
      expect(DeletionPolicy).toBe("RetainExceptOnCreate");
    }
    expect(readConfig({}).terminationProtection).toBe(false);
  });
});

describe("the logs of the state machines and the API", () => {
  it("are under /aws/vendedlogs/", () => {
    const ofServices = all("AWS::Logs::LogGroup").filter(({ id }) => !id.startsWith("Functions"));
    expect(ofServices.map(({ Properties }) => Properties.LogGroupName.split("/", 5).join("/"))).toEqual(
      ["BatchMachine", "TaskMachine", "Api"].map((name) => `/aws/vendedlogs/Winnow/${name}`),
    );
  });
});

describe("intake", () => {
  it("hears of uploads through a queue with a dead-letter queue, hidden for six times its timeout", () => {
    expect(blueprint.notifications).toMatchObject([{ bucket: "winnow-uploads", prefix: "uploads/", target: "intake" }]);
    const queue = all("AWS::SQS::Queue").find(({ Properties }) => Properties.RedrivePolicy);
    expect(queue.Properties.VisibilityTimeout).toBeGreaterThanOrEqual(6 * blueprint.functions.intake.seconds);
    const [mapping] = all("AWS::Lambda::EventSourceMapping");
    expect(mapping.Properties.FunctionResponseTypes).toEqual(["ReportBatchItemFailures"]);
  });
});

describe.each(Object.entries(blueprint.machines))("the state machine %s", (arn, definition) => {
  const states = Object.values(definition.States);
  const maps = states.filter(({ Type }) => Type === "Map");

  it("is valid Amazon States Language", () => {
    const { isValid, errorsText } = validateAsl(definition, { checkArn: false, checkPaths: true });
    expect(isValid, errorsText()).toBe(true);
  });

  it("has the ARN that the functions are given", () => {
    expect(Object.values(blueprint.functions.api.environment)).toContain(arn);
  });

  it("retries every task, and waits for it longer than its function may run", () => {
    const inMaps = maps.flatMap(({ ItemProcessor }) => Object.values(ItemProcessor.States));
    for (const task of [...states, ...inMaps].filter(({ Type }) => Type === "Task")) {
      expect(task.Retry.at(-1)).toMatchObject({ ErrorEquals: ["States.ALL"], MaxAttempts: 3 });
      expect(task.TimeoutSeconds).toBeGreaterThan(blueprint.functions[task.Resource].seconds);
    }
  });

  it("records the failure of any step", () => {
    for (const step of states.filter(({ Type, Resource }) => Type === "Map" || (Resource && Resource !== "fail"))) {
      expect(step.Catch).toMatchObject([{ ErrorEquals: ["States.ALL"], ResultPath: "$.error" }]);
      expect(definition.States[step.Catch[0].Next].Resource).toBe("fail");
    }
  });

  it("fans out only for a batch: twice, in capped Distributed Maps", () => {
    const map = { MaxConcurrency: 7, ResultPath: null, ItemProcessor: { ProcessorConfig: { Mode: "DISTRIBUTED" } } };
    expect(maps).toMatchObject(arn.endsWith("batch") ? [map, map] : []);
  });
});

describe("the API", () => {
  const roleOf = (name) => all("AWS::IAM::Role").find(({ Properties }) => Properties.RoleName === `Winnow-${name}`);
  const mayCall = (name, { method, path }) => {
    const call = `/$default/${method}${path.replace(/\{\w+\}/g, "x")}`;
    return statementsOf(template, roleOf(name).id).some(({ allows }) =>
      allows("execute-api:Invoke", `winnow-apihttp${call}`),
    );
  };

  it("asks for IAM authorisation on every route", () => {
    const types = all("AWS::ApiGatewayV2::Route").map(({ Properties }) => Properties.AuthorizationType);
    expect(types).toEqual(Object.keys(ROUTES).map(() => "AWS_IAM"));
  });

  it("lets an AIP's role call the AIP's routes and no other, and an operator's call all", () => {
    for (const route of Object.values(ROUTES)) {
      expect(mayCall("aip-XX", route), route.path).toBe(route.access === "aip");
      expect(mayCall("operator", route), route.path).toBe(true);
    }
  });

  it("lets only an AIP's own principals assume its role, and tells the function whose role is whose", () => {
    expect(roleOf("aip-YY").Properties.AssumeRolePolicyDocument.Statement).toMatchObject([
      { Principal: { AWS: "arn:aws:iam::222222222222:role/sender" } },
    ]);
    expect(JSON.parse(blueprint.functions.api.environment.WINNOW_ROLES)).toEqual({
      "arn:aws:iam::000000000000:role/Winnow-operator": "operator",
      "arn:aws:iam::000000000000:role/Winnow-aip-XX": "XX",
      "arn:aws:iam::000000000000:role/Winnow-aip-YY": "YY",
    });
  });

  it("sends each AIP's topic the events of its own batches alone", () => {
    const rules = all("AWS::Events::Rule").map(({ Properties: p }) => [p.EventPattern.detail.aip, p.Targets[0].Arn]);
    expect(rules).toEqual([
      [["XX"], "winnow-eventstopicxx"],
      [["YY"], "winnow-eventstopicyy"],
    ]);
  });

  it("lets EventBridge itself publish to the encrypted topics, and keeps what it cannot deliver", () => {
    for (const { Properties } of all("AWS::Events::Rule")) {
      expect(Properties.Targets[0].RoleArn).toBeUndefined();
      expect(Properties.Targets[0].DeadLetterConfig).toEqual({ Arn: "winnow-eventsundelivered" });
    }
    // SQS limits a policy's statements, so the rules must share one.
    const ofQueue = all("AWS::SQS::QueuePolicy").find(({ Properties }) => Properties.Queues[0].endsWith("undelivered"));
    expect(ofQueue.Properties.PolicyDocument.Statement.filter(({ Effect }) => Effect === "Allow")).toMatchObject([
      {
        Condition: {
          ArnLike: { "aws:SourceArn": expect.arrayContaining([expect.stringMatching(/:rule\/Winnow\/\*$/)]) },
        },
      },
    ]);
    const actionsOf = ({ Statement }) =>
      Statement.filter(({ Principal }) => [Principal.Service].flat().includes("events.amazonaws.com")).flatMap(
        ({ Action }) => Action,
      );
    const policy = all("AWS::SNS::TopicPolicy").find(({ Properties }) => Properties.Topics[0].endsWith("xx"));
    expect(actionsOf(policy.Properties.PolicyDocument)).toEqual(["sns:Publish"]);
    expect(new Set(actionsOf(all("AWS::KMS::Key")[0].Properties.KeyPolicy))).toEqual(
      new Set(["kms:Decrypt", "kms:GenerateDataKey*"]),
    );
  });
});

describe("the schedules", () => {
  it("sweep every five minutes, start extracts daily, and reprocess on the configured day in the configured zone", () => {
    expect(all("AWS::Scheduler::Schedule").map(({ Properties }) => Properties)).toEqual(
      expect.arrayContaining([
        expect.objectContaining({
          ScheduleExpression: "rate(5 minutes)",
          Target: expect.objectContaining({ Arn: "sweep" }),
        }),
        expect.objectContaining({
          ScheduleExpression: "cron(0 3 * * ? *)",
          ScheduleExpressionTimezone: "America/New_York",
          Target: expect.objectContaining({ Arn: "due-extracts" }),
        }),
        expect.objectContaining({
          ScheduleExpression: "cron(0 3 1 10 ? *)",
          ScheduleExpressionTimezone: "America/Denver",
          Target: expect.objectContaining({ Arn: "year-end", Input: expect.stringContaining('"lastDay":"09-30"') }),
        }),
      ]),
    );
  });
});

describe("every alarm", () => {
  it("goes to the topic, and has an entry in the runbook", () => {
    const runbook = readFileSync("docs/runbook.md", "utf8");
    const alarms = all("AWS::CloudWatch::Alarm");
    expect(alarms.length).toBeGreaterThan(7);
    for (const { Properties } of alarms) {
      expect(resolveLocally(template, Properties.AlarmActions)).toEqual(["winnow-watchtopic"]);
      expect(runbook).toContain(`\n## ${/See "(\w+)"/.exec(Properties.AlarmDescription)[1]}\n`);
    }
  });
});

it.each(["ReadThrottleEvents", "WriteThrottleEvents", "Throttles", "ExecutionsTimedOut", "ExecutionsAborted"])(
  "has an alarm that watches %s",
  (metric) => {
    expect(JSON.stringify(all("AWS::CloudWatch::Alarm"))).toContain(`"MetricName":"${metric}"`);
  },
);

describe("the configuration", () => {
  it("reaches every function as variables", () => {
    for (const { environment } of Object.values(blueprint.functions)) {
      expect(environment).toMatchObject({ WINNOW_TIME_ZONE: "America/Denver", WINNOW_MAX_RECORDS: "1000" });
    }
  });

  it("ends the year on 30 June unless told otherwise", () => {
    expect(readConfig({}).yearEnd).toBe("06-30");
  });

  it.each([
    [{ aips: { XX: ["me"] } }, "must be an IAM ARN"],
    [{ aips: { xyz: ["arn:aws:iam::111111111111:root"] } }, "aips.xyz"],
    [{ yearEnd: "02-30" }, "yearEnd"],
    [{ settings: { timeZone: "Kansas" } }, "Kansas"],
    [{ alarmEmail: [] }, "alarmEmail"],
  ])("refuses %j", (context, message) => {
    expect(() => readConfig(context)).toThrow(message);
  });
});
