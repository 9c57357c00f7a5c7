import { once } from "node:events";
import { Agent, type IncomingMessage, request } from "node:http";
import { json, text } from "node:stream/consumers";
import { type LoopbackServer, listenOnLoopback, sendJson } from "./loopback.ts";

// This file implements aWS's JSON protocol, which DynamoDB, SQS, Step Functions and EventBridge speak.

/** This is an error as an AWS service reports it. The SDK throws one of the same name. */
export class ServiceError extends Error {
  constructor(name: string, message: string) {
    super(message);
    this.name = name;
  }
}

/** These stand in for a signature, which the local servers of this protocol do not check. */
const BLANK_SIGNATURE = {
  "x-amz-date": "20000101T000000Z",
  authorization: "AWS4-HMAC-SHA256 Credential=local, SignedHeaders=host, Signature=0",
} as const;

// The global agent is not used, because the user's proxy settings can redirect it.
const agent = new Agent({ keepAlive: true });

/** Makes one call to a local server. It spares the command the time that loading an SDK client takes. */
export async function callService<T>(url: string, target: string, input: object): Promise<T> {
  const headers = {
    "content-type": "application/x-amz-json-1.0",
    "x-amz-target": target,
    ...BLANK_SIGNATURE,
  };
  const sent = request(url, { method: "POST", headers, agent }).end(JSON.stringify(input));
  const [response] = (await once(sent, "response")) as [IncomingMessage];
  const body = await text(response);
  if (response.statusCode !== 200) throw new Error(`${target} failed on the local stack: ${body}`);
  return JSON.parse(body) as T;
}

/** Serves the given actions, by their `X-Amz-Target`. */
export function serveActions(actions: Readonly<Record<string, (input: never) => object>>): Promise<LoopbackServer> {
  const byTarget = new Map(Object.entries(actions));
  return listenOnLoopback(async (incoming, response) => {
    const target = String(incoming.headers["x-amz-target"]);
    try {
      const action = byTarget.get(target);
      if (!action) throw new ServiceError("UnknownOperationException", `The local stack has no ${target}.`);
      sendJson(response, 200, action((await json(incoming)) as never));
    } catch (error) {
      if (!(error instanceof ServiceError)) throw error;
      sendJson(response, 400, { __type: error.name, message: error.message });
    }
  });
}
