import { randomBytes } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { ChannelService } from "./channel.ts";
import { type DynamoServer, startDynamoServer } from "./dynamo-server.ts";
import { REGION } from "./loopback.ts";
import { answerFromChannel } from "./s3/channel-objects.ts";
import { type S3Server, startS3Server } from "./s3/s3-server.ts";

export interface ClientSettings {
  readonly endpoint: string;
  readonly region: string;
  readonly credentials: { readonly accessKeyId: string; readonly secretAccessKey: string };
}

export interface Servers {
  readonly dynamo: DynamoServer;
  readonly s3: S3Server;
  /** Answers the functions' requests as the servers do, without HTTP. */
  readonly answer: ChannelService;
  /** Pass these settings to an SDK client's constructor. */
  readonly clients: Readonly<Record<"dynamodb" | "s3" | "sqs", ClientSettings>>;
  /** These are the same settings as environment variables, for clients that are made with none. */
  readonly environment: Readonly<Record<string, string>>;
  close(): Promise<void>;
}

/** Starts DynamoDB, S3 and SQS on loopback. Their data stays in `folder`; with none, it goes when they close. */
export async function startServers(folder?: string): Promise<Servers> {
  const objects = folder ? join(folder, "s3") : mkdtempSync(join(tmpdir(), "winnow-objects-"));
  // New at each start, so that only this stack's own functions can sign a URL.
  const credentials = { accessKeyId: "local", secretAccessKey: randomBytes(20).toString("hex") };
  const s3 = await startS3Server(objects, credentials.secretAccessKey);
  const dynamo = await startDynamoServer(folder && join(folder, "dynamodb"));
  const settings = (endpoint: string): ClientSettings => ({ endpoint, region: REGION, credentials });

  return {
    dynamo,
    s3,
    async answer(request) {
      if (request.service === "s3") return answerFromChannel(s3.store, request);
      return { ...(await dynamo.answer(request.headers["x-amz-target"] ?? "", request.body as string)), headers: {} };
    },
    clients: { dynamodb: settings(dynamo.url), s3: settings(s3.url), sqs: settings(s3.url) },
    environment: {
      AWS_REGION: REGION,
      AWS_ACCESS_KEY_ID: credentials.accessKeyId,
      AWS_SECRET_ACCESS_KEY: credentials.secretAccessKey,
      AWS_EC2_METADATA_DISABLED: "true",
      // Any other service is sent here too, to be refused, and never to AWS.
      AWS_ENDPOINT_URL: s3.url,
      AWS_ENDPOINT_URL_DYNAMODB: dynamo.url,
    },
    async close(): Promise<void> {
      await Promise.all([s3.close(), dynamo.close()]);
      if (!folder) rmSync(objects, { recursive: true, force: true });
    },
  };
}
