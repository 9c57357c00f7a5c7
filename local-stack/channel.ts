import type { MessagePort } from "node:worker_threads";

// A batch makes a DynamoDB request for every 25 policies, and moves many times its own size through S3. HTTP at both ends
// would cost more than serving those requests. So the SDK in a function's thread hands each of them, as it would have sent
// it, to the servers' thread in a message.

export interface ChannelRequest {
  readonly service: "dynamodb" | "s3";
  readonly method: string;
  readonly path: string;
  readonly query: Readonly<Record<string, unknown>>;
  readonly headers: Readonly<Record<string, string>>;
  /** A large body is not copied into the message. It is written to a draft of the local S3's, which the message names. */
  readonly body: string | Uint8Array | { readonly draft: string };
}

export interface ChannelReply {
  readonly statusCode: number;
  readonly headers: Readonly<Record<string, string>>;
  /** The memory of an `ArrayBuffer` passes to the other thread. */
  readonly body: string | ArrayBuffer;
}

/** Answers a request, or gives undefined if it must be sent over HTTP instead. It never rejects. */
export type ChannelService = (request: ChannelRequest) => Promise<ChannelReply | undefined>;

export function serveChannel(port: MessagePort, answer: ChannelService): void {
  port.on("message", async ({ id, request }: { id: number; request: ChannelRequest }) => {
    const reply = await answer(request);
    port.postMessage({ id, reply }, reply?.body instanceof ArrayBuffer ? [reply.body] : []);
  });
}

/** Returns the service that is at the other end of the port. */
export function openChannel(port: MessagePort): ChannelService {
  const pending = new Map<number, (reply: ChannelReply | undefined) => void>();
  let lastId = 0;
  port.on("message", ({ id, reply }: { id: number; reply: ChannelReply | undefined }) => {
    pending.get(id)?.(reply);
    pending.delete(id);
  });
  return (request) =>
    new Promise((resolve) => {
      pending.set(++lastId, resolve);
      port.postMessage({ id: lastId, request });
    });
}
