import type { CreateTableCommandInput } from "@aws-sdk/client-dynamodb";
import type { Template } from "../cdk/template.ts";
import { FUNCTION_METADATA } from "../cdk/winnow-function.ts";
import type { FunctionName } from "../lib/service/runtime/deployment.ts";
import type { Blueprint, Notification } from "../local-stack/blueprint.ts";
import { ACCOUNT, REGION } from "../local-stack/loopback.ts";

/** The properties that are read, by resource type. */
interface Properties {
  "AWS::DynamoDB::Table": Omit<CreateTableCommandInput, "TableName">;
  "AWS::S3::Bucket": {
    NotificationConfiguration?: {
      QueueConfigurations: { Queue: string; Filter: { S3Key: { Rules: [{ Value: string }] } } }[];
    };
  };
  "AWS::SQS::Queue": { RedrivePolicy?: { maxReceiveCount: number } };
  "AWS::Lambda::Function": { Environment: { Variables: Record<string, string> }; Timeout: number };
  "AWS::Lambda::EventSourceMapping": { EventSourceArn: string; FunctionName: FunctionName; BatchSize: number };
  "AWS::StepFunctions::StateMachine": { StateMachineName: string; DefinitionString: string };
  "AWS::ApiGatewayV2::Route": { RouteKey: string };
  "AWS::Scheduler::Schedule": { ScheduleExpression: string; Target: { Arn: FunctionName } };
}

const PSEUDO_PARAMETERS: Readonly<Record<string, string>> = {
  "AWS::Partition": "aws",
  "AWS::Region": REGION,
  "AWS::AccountId": ACCOUNT,
};

/** Replaces each reference in a part of the template, to a resource's name or its ARN, with its local name. */
export function resolveLocally(template: Template, value: unknown): unknown {
  if (Array.isArray(value)) return value.map((element) => resolveLocally(template, element));
  if (typeof value !== "object" || value === null) return value;
  const inner = Object.fromEntries(Object.entries(value).map(([key, part]) => [key, resolveLocally(template, part)]));
  if ("Fn::Join" in inner) {
    const [separator, parts] = inner["Fn::Join"] as [string, string[]];
    return parts.join(separator);
  }
  const [id] = [inner.Ref ?? inner["Fn::GetAtt"]].flat();
  if (typeof id !== "string") return inner;
  const functionName = template.Resources[id]?.Metadata?.[FUNCTION_METADATA];
  return PSEUDO_PARAMETERS[id] ?? functionName ?? `winnow-${id.replace(/[0-9A-F]{8}$/, "").toLowerCase()}`;
}

export function blueprintOf(template: Template): Blueprint {
  const all = <T extends keyof Properties>(type: T): (Properties[T] & { name: string })[] =>
    Object.entries(template.Resources)
      .filter(([, resource]) => resource.Type === type)
      .map(([Ref, resource]) => resolveLocally(template, { ...resource.Properties, name: { Ref } }) as never);

  const notifications = all("AWS::S3::Bucket").flatMap((bucket) =>
    (bucket.NotificationConfiguration?.QueueConfigurations ?? []).map(({ Queue: queue, Filter }): Notification => {
      const mapping = all("AWS::Lambda::EventSourceMapping").find((source) => source.EventSourceArn === queue);
      const redrive = all("AWS::SQS::Queue").find(({ name }) => name === queue)?.RedrivePolicy;
      if (!mapping || !redrive) throw new Error(`The queue ${queue} needs a function and a dead-letter queue.`);
      const [{ Value: prefix }] = Filter.S3Key.Rules;
      const { FunctionName: target, BatchSize: batchSize } = mapping;
      return { bucket: bucket.name, prefix, queue, target, batchSize, maxReceiveCount: redrive.maxReceiveCount };
    }),
  );
  const functions = all("AWS::Lambda::Function").map(({ name, Environment, Timeout }) => [
    name,
    { environment: Environment.Variables, seconds: Timeout },
  ]);
  const machines = all("AWS::StepFunctions::StateMachine").map(({ StateMachineName, DefinitionString }) => [
    `arn:aws:states:${REGION}:${ACCOUNT}:stateMachine:${StateMachineName}`,
    JSON.parse(DefinitionString),
  ]);

  return {
    tables: all("AWS::DynamoDB::Table").map(({ name, KeySchema, AttributeDefinitions, BillingMode }) => ({
      TableName: name,
      KeySchema,
      AttributeDefinitions,
      BillingMode,
    })),
    buckets: all("AWS::S3::Bucket").map(({ name }) => name),
    functions: Object.fromEntries(functions),
    machines: Object.fromEntries(machines),
    notifications,
    routeKeys: all("AWS::ApiGatewayV2::Route").map(({ RouteKey }) => RouteKey),
    rates: all("AWS::Scheduler::Schedule").flatMap(({ ScheduleExpression, Target }) => {
      const [, minutes] = /^rate\((\d+) minutes?\)$/.exec(ScheduleExpression) ?? [];
      return minutes ? [{ target: Target.Arn, minutes: Number(minutes) }] : [];
    }),
  };
}
