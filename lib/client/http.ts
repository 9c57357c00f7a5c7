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
const ATTEMPTS = 4;
// Not the global agent, which the user's proxy settings can steer away from this machine.
const loopbackAgent = new http.Agent({ keepAlive: true });

export function isLoopback(url: URL): boolean {
  return url.hostname === "127.0.0.1" || url.hostname === "localhost";
}

/** Not `fetch`, which is slow to load and gives up on a large upload after five minutes. */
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

/** Tries again after a `ServiceFault`, waiting longer each time. */
export async function withRetries<T>(attempt: (number: number) => Promise<T>): Promise<T> {
  for (let number = 1; ; number++) {
    try {
      return await attempt(number);
    } catch (error) {
      if (!(error instanceof ServiceFault) || number === ATTEMPTS) throw error;
      await sleep(100 * 3 ** (number - 1) * (1 + Math.random()));
    }
  }
}
