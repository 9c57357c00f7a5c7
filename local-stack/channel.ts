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
  readonly body: Uint8Array<ArrayBuffer>;
}

export interface ChannelReply {
  readonly statusCode: number;
  readonly headers: Readonly<Record<string, string>>;
  /** Its memory passes to the other thread, so it must have a buffer of its own. */
  readonly body: Uint8Array<ArrayBuffer>;
}

/** Answers a request, or gives undefined if it must be sent over HTTP instead. It never rejects. */
export type ChannelService = (request: ChannelRequest) => Promise<ChannelReply | undefined>;

export function serveChannel(port: MessagePort, answer: ChannelService): void {
  port.on("message", async ({ id, request }: { id: number; request: ChannelRequest }) => {
    const reply = await answer(request);
    port.postMessage({ id, reply }, reply && [reply.body.buffer]);
  });
}

/** Returns the service that is at the other end of the port. A request's body must have a buffer of its own. */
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
      port.postMessage({ id: lastId, request }, [request.body.buffer]);
    });
}

/** Copies a body into a buffer of its own. */
export function bytesOf(body: string | Uint8Array = ""): Uint8Array<ArrayBuffer> {
  const bytes = Buffer.allocUnsafeSlow(Buffer.byteLength(body));
  if (typeof body === "string") bytes.write(body);
  else bytes.set(body);
  return bytes;
}
