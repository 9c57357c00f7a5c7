import type { MessagePort } from "node:worker_threads";

// A batch makes a DynamoDB request for every 25 policies, and HTTP at both ends would cost more than the request. So the
// SDK in a function's thread hands each request, as it would have sent it, to the server's thread in a message.

export interface TableReply {
  readonly statusCode: number;
  readonly body: string;
}

/** Answers a request of DynamoDB's protocol, given its `X-Amz-Target` and its body. It never rejects. */
export type TableService = (target: string, body: string) => Promise<TableReply>;

interface TableRequest {
  readonly id: number;
  readonly target: string;
  readonly body: string;
}

interface SdkRequest {
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string | Uint8Array;
}

export interface SdkHandler {
  handle(request: SdkRequest): Promise<{ response: object }>;
}

export function serveTable(port: MessagePort, answer: TableService): void {
  port.on("message", async ({ id, target, body }: TableRequest) => {
    port.postMessage({ id, ...(await answer(target, body)) });
  });
}

/** Returns the `requestHandler` for a DynamoDB client at the other end of the port. */
export function tableHandler(port: MessagePort): SdkHandler {
  const pending = new Map<number, (reply: TableReply) => void>();
  const decoder = new TextDecoder();
  let lastId = 0;
  port.on("message", (reply: TableReply & { readonly id: number }) => {
    pending.get(reply.id)?.(reply);
    pending.delete(reply.id);
  });
  return {
    async handle({ headers, body: sent }) {
      const body = typeof sent === "string" ? sent : decoder.decode(sent);
      const request: TableRequest = { id: ++lastId, target: headers["x-amz-target"] ?? "", body };
      port.postMessage(request);
      const reply = await new Promise<TableReply>((resolve) => pending.set(request.id, resolve));
      return { response: { statusCode: reply.statusCode, headers: {}, body: Buffer.from(reply.body) } };
    },
  };
}
