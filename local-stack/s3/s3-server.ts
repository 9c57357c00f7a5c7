import type { IncomingMessage, ServerResponse } from "node:http";
import { ACCOUNT, type LoopbackServer, listenOnLoopback, REGION } from "../loopback.ts";
import { BucketCors } from "./cors.ts";
import { buildApp, S3Error, SnsStore, SqsStore } from "./fauxqs.ts";
import { FolderS3Store } from "./folder-s3-store.ts";
import { checkSignature } from "./signature.ts";
import { receiveObject, sendObject, targetOf } from "./streamed-objects.ts";

export interface LocalQueue {
  readonly url: string;
  readonly arn: string;
}

/** This server offers S3 and SQS at one address. It keeps objects in a folder, and messages only in memory. */
export interface S3Server extends LoopbackServer {
  readonly store: FolderS3Store;
  readonly cors: BucketCors;
  createQueue(name: string, attributes?: Record<string, string>): LocalQueue;
  /** Counts the messages that are waiting or being handled. */
  messageCount(queue: LocalQueue): number;
  /** Reports each new object under the prefix to the queue. */
  notify(bucket: string, prefix: string, queue: LocalQueue): void;
}

export async function startS3Server(folder: string, secret: string): Promise<S3Server> {
  const store = new FolderS3Store(folder);
  const cors = new BucketCors();
  const sqsStore = new SqsStore();
  const stores = { s3Store: store, sqsStore, snsStore: new SnsStore() };
  const app = buildApp({ logger: false, defaultRegion: REGION, stores });
  await app.ready();

  async function route(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const [, path = "/", search = ""] = /^([^?]*)(.*)$/s.exec(request.url ?? "/") ?? [];
    if (path === "/" && request.headers["x-amz-target"]) return app.routing(request, response);
    if (cors.apply(request, response)) return;
    const query = new URLSearchParams(search);
    checkSignature(request, path, query, secret);
    const target = targetOf(path, query, request.headers);
    if (target.key) {
      if (request.method === "GET" && !query.has("uploadId")) return sendObject(store, target, response);
      if (request.method === "PUT" && isPlainBody(request)) return receiveObject(store, target, request, response);
    }
    app.routing(request, response);
  }

  const server = await listenOnLoopback(
    (request, response) =>
      route(request, response).catch((error: unknown) => {
        if (!(error instanceof S3Error)) throw error;
        response.writeHead(error.statusCode, { "content-type": "application/xml" }).end(error.toXml());
      }),
    0,
    (request) => cors.admits(request),
  );

  return {
    url: server.url,
    store,
    cors,
    createQueue(name, attributes): LocalQueue {
      const queue = { url: `${server.url}/${ACCOUNT}/${name}`, arn: `arn:aws:sqs:${REGION}:${ACCOUNT}:${name}` };
      sqsStore.createQueue(name, queue.url, queue.arn, attributes);
      return queue;
    },
    messageCount({ arn }): number {
      const queue = sqsStore.getQueueByArn(arn);
      const counts = ["ApproximateNumberOfMessages", "ApproximateNumberOfMessagesNotVisible"] as const;
      return counts.reduce((sum, name) => sum + Number(queue?.getAttribute(name) ?? 0), 0);
    },
    notify(bucket, prefix, { arn }): void {
      const target = { arn, events: ["s3:ObjectCreated:*"], filterRules: [{ name: "prefix" as const, value: prefix }] };
      store.putBucketNotificationConfiguration(bucket, { queueConfigurations: [target], topicConfigurations: [] });
    },
    async close(): Promise<void> {
      await app.close();
      await server.close();
    },
  };
}

function isPlainBody({ headers }: IncomingMessage): boolean {
  return !headers["x-amz-copy-source"] && !headers["content-encoding"]?.includes("aws-chunked");
}
