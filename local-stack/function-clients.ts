import type { MessagePort } from "node:worker_threads";
import { DynamoDBClient } from "@aws-sdk/client-dynamodb";
import { EventBridgeClient } from "@aws-sdk/client-eventbridge";
import { S3Client } from "@aws-sdk/client-s3";
import { SFNClient } from "@aws-sdk/client-sfn";
import { DynamoDBDocumentClient } from "@aws-sdk/lib-dynamodb";
import type { FunctionName } from "../lib/service/runtime/deployment.ts";
import { type Clients, runtime } from "../lib/service/runtime/runtime.ts";
import { openChannel } from "./channel.ts";
import { objectHandler, type SdkHandler, tableHandler, WholeBody } from "./channel-handlers.ts";
import type { Invocation, SdkCall } from "./function-messages.ts";
import { REGION } from "./loopback.ts";

interface CommandInput {
  readonly TableName?: string;
  readonly RequestItems?: object;
  readonly Bucket?: string;
  readonly Key?: unknown;
  readonly stateMachineArn?: string;
  readonly executionArn?: string;
  readonly Entries?: readonly { readonly EventBusName?: string }[];
}

const HEADER_STEPS = [
  "getUserAgentMiddleware",
  "hostHeaderMiddleware",
  "recursionDetectionMiddleware",
  "contentLengthMiddleware",
];

/** Returns real SDK clients that point at the local servers. Nothing is left for the user's AWS profile to decide. */
export function localClients(
  { environment, drafts }: Pick<Invocation, "environment" | "drafts">,
  channelPort: MessagePort,
  report?: (call: SdkCall) => void,
): Clients {
  const settings = (service: string) => ({
    endpoint: environment[`AWS_ENDPOINT_URL_${service}`] ?? environment.AWS_ENDPOINT_URL ?? "",
    region: REGION,
    credentials: {
      accessKeyId: environment.AWS_ACCESS_KEY_ID ?? "",
      secretAccessKey: environment.AWS_SECRET_ACCESS_KEY ?? "",
    },
  });
  const channel = openChannel(channelPort);
  // Checksums guard against a network, and there is none here.
  const s3 = new S3Client({
    ...settings("S3"),
    requestChecksumCalculation: "WHEN_REQUIRED",
    responseChecksumValidation: "WHEN_REQUIRED",
  });
  Object.assign(s3.config, { requestHandler: objectHandler(channel, drafts, s3.config.requestHandler as SdkHandler) });
  s3.middlewareStack.add(
    (next) => async (args) => {
      Object.assign((args.request as { headers: object }).headers, { "x-amz-content-sha256": "UNSIGNED-PAYLOAD" });
      const result = await next(args);
      const { Body } = result.output as { Body?: unknown };
      // The SDK's own method would copy the bytes.
      if (Body instanceof WholeBody) Object.assign(Body, { transformToByteArray: async () => Body.bytes });
      return result;
    },
    { step: "build" },
  );
  // The local DynamoDB checks no signature, and signing is a good part of a call's cost.
  const signer = { sign: async <Request>(request: Request): Promise<Request> => request };
  const requestHandler = tableHandler(channel);
  const table = new DynamoDBClient({ ...settings("DYNAMODB"), signer, requestHandler });
  // These steps only add headers, and the local DynamoDB reads none of them.
  for (const name of HEADER_STEPS) table.middlewareStack.remove(name);
  const dynamo = DynamoDBDocumentClient.from(table);
  const sfn = new SFNClient(settings("SFN"));
  const events = new EventBridgeClient(settings("EVENTBRIDGE"));
  if (report) for (const client of [s3, dynamo, sfn, events]) watch(client as S3Client, report);
  return { s3, presigner: s3, dynamo, sfn, events };
}

function watch(client: S3Client, report: (call: SdkCall) => void): void {
  client.middlewareStack.add(
    (next, { clientName = "", commandName = "" }) =>
      (args) => {
        const by = runtime().environment.AWS_LAMBDA_FUNCTION_NAME as FunctionName;
        for (const resource of resourcesOf(args.input as CommandInput))
          report({ by, client: clientName, command: commandName, resource });
        return next(args);
      },
    { step: "initialize" },
  );
}

function resourcesOf(input: CommandInput): string[] {
  if (input.RequestItems) return Object.keys(input.RequestItems);
  if (input.Entries) return input.Entries.map((entry) => entry.EventBusName ?? "default");
  if (input.Bucket) return [input.Key ? `${input.Bucket}/${input.Key}` : input.Bucket];
  return [input.TableName ?? input.stateMachineArn ?? input.executionArn ?? "*"];
}
