import http, { type IncomingMessage } from "node:http";
import type { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";

/** The service did not answer, or answered with a fault of its own. The same request may work later. */
export class ServiceFault extends Error {
  override readonly name = "ServiceFault";
}

export interface HttpRequest {
  readonly method: string;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string | Readable | undefined;
}

const SILENCE_MS = 120_000;
const LEAST_ATTEMPTS = 4;
const LONGEST_WAIT_MS = 10_000;
/** A deployed service's faults often pass within this time. Those of a local stack seldom pass at all. */
const DEPLOYED_RETRY_MS = 60_000;
// The global agent is not used, because the user's proxy settings can steer it away from this machine.
const loopbackAgent = new http.Agent({ keepAlive: true });

export function isLoopback(url: URL): boolean {
  return url.hostname === "127.0.0.1" || url.hostname === "localhost";
}

/** Sends one request. It avoids `fetch`, which is slow to load and gives up on a large upload after five minutes. */
export async function send(url: URL, { method, headers, body }: HttpRequest): Promise<IncomingMessage> {
  const secure = url.protocol === "https:";
  const { request } = secure ? await import("node:https") : http;
  // A local stack listens on IPv4 alone.
  const local = !secure && isLoopback(url) && { agent: loopbackAgent, family: 4 };
  return new Promise((resolve, reject) => {
    const sent = request(url, { method, headers, timeout: SILENCE_MS, ...local }, resolve);
    sent.on("timeout", () => sent.destroy(new Error(`no answer for ${SILENCE_MS / 1000} seconds`)));
    sent.on("error", (cause) =>
      reject(new ServiceFault(`Could not reach ${url.origin}: ${cause.message}.`, { cause })),
    );
    if (typeof body !== "object") return void sent.end(body);
    body.on("error", (error) => {
      reject(error);
      sent.destroy();
    });
    sent.on("close", () => body.destroy());
    body.pipe(sent);
  });
}

/** Says whether the address is unknown or nothing listens there. That is more often a mistake than an outage. */
export function isNobodyThere({ cause }: ServiceFault): boolean {
  const code = (cause as NodeJS.ErrnoException | undefined)?.code;
  return code === "ECONNREFUSED" || code === "ENOTFOUND";
}

/** Tries a request to `url` again after a `ServiceFault`, waiting longer each time. */
export async function withRetries<T>(
  url: URL,
  attempt: (number: number) => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  const end = Date.now() + (isLoopback(url) ? 0 : DEPLOYED_RETRY_MS);
  for (let number = 1; ; number++) {
    try {
      return await attempt(number);
    } catch (error) {
      if (!(error instanceof ServiceFault)) throw error;
      if (number >= LEAST_ATTEMPTS && (Date.now() >= end || isNobodyThere(error))) throw error;
      await sleep(Math.min(100 * 3 ** (number - 1), LONGEST_WAIT_MS / 2) * (1 + Math.random()), undefined, { signal });
    }
  }
}
