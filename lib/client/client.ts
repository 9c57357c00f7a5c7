import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { type ErrorBody, type RequestOf, type ResponseOf, ROUTES, type RouteName } from "../contract/routes.ts";
import { Refusal } from "../core/refusal.ts";
import { ACT_AS_HEADER } from "./act-as.ts";
import { isLoopback, isNobodyThere, ServiceFault, send, withRetries } from "./http.ts";
import type { Credentials, Signer } from "./signing.ts";

export interface ClientOptions {
  /** This is the stack's `Endpoint` output, or the URL that `winnow serve` prints. */
  readonly endpoint: string;
  /** The default is the usual AWS credentials for a deployed API, and none for a local one. */
  readonly credentials?: () => Promise<Credentials>;
  /** The default is the region in the endpoint's host name, or else `AWS_REGION`. */
  readonly region?: string;
  /** On a local stack, the client acts as this AIP rather than as an operator. */
  readonly actAs?: string | undefined;
  /** A wait for a batch or a task survives an outage of this many seconds. The default is 1,800, or 60 on a local stack. */
  readonly outageSeconds?: number;
  /** Aborting this signal ends any wait for the service. Work that the service has begun goes on. */
  readonly signal?: AbortSignal;
}

const LONGEST_PAUSE_MS = 5000;

/**
 * This client calls the service's API. It throws a `Refusal` if the caller must fix the request, and a `ServiceFault` on a
 * fault.
 */
export class WinnowClient {
  readonly #endpoint: URL;
  readonly #options: ClientOptions;
  #signer: Promise<Signer> | undefined;
  #news = new AbortController();

  constructor(options: ClientOptions) {
    this.#endpoint = readEndpoint(options.endpoint);
    this.#options = options;
    if (options.actAs && !isLoopback(this.#endpoint)) {
      throw new Refusal("bad-usage", "Only a local stack lets you act as an AIP. On AWS, assume that AIP's role.");
    }
  }

  call<N extends RouteName>(name: N, request: RequestOf<N>): Promise<ResponseOf<N>> {
    const { method, path } = ROUTES[name];
    const fields = new Map(Object.entries(request).filter(([, value]) => value !== undefined));
    const filled = path.replace(/\{(\w+)\}/g, (_, field: string) => {
      const value = encodeURIComponent(String(fields.get(field)));
      fields.delete(field);
      return value;
    });
    const url = new URL(this.#endpoint.href.replace(/\/$/, "") + filled);
    const hasBody = method === "POST" || method === "PUT";
    // URLSearchParams is not used, because its `+` for a space would not match the signature.
    if (!hasBody)
      url.search = [...fields].map(([key, value]) => `${key}=${encodeURIComponent(String(value))}`).join("&");
    const body = hasBody ? JSON.stringify(Object.fromEntries(fields)) : undefined;
    return withRetries(url, () => this.#exchange(url, method, body), this.#options.signal) as Promise<ResponseOf<N>>;
  }

  /**
   * Asks until the answer is not undefined: often at first, so that short work ends soon, and then less so. A slow
   * answer means a busy service, which asking often would only slow further. The work goes on through an outage, and so
   * does the asking.
   */
  async poll<T>(ask: () => Promise<T | undefined>): Promise<T> {
    const isLocal = isLoopback(this.#endpoint);
    const shortest = isLocal ? 30 : 500;
    const { outageSeconds = isLocal ? 60 : 1800 } = this.#options;
    const start = Date.now();
    let answeredAt = start;
    for (;;) {
      const askedAt = Date.now();
      const news = this.#news.signal;
      try {
        const answer = await ask();
        if (answer !== undefined) return answer;
        answeredAt = Date.now();
      } catch (error) {
        // A local stack that has stopped listening has stopped working too.
        const mayPass = error instanceof ServiceFault && !(isLocal && isNobodyThere(error));
        if (!mayPass || Date.now() - answeredAt >= outageSeconds * 1000) throw error;
      }
      const pause = Math.max(shortest, (askedAt - start) / 10, 2 * (Date.now() - askedAt));
      await this.#pause(Math.min(pause, LONGEST_PAUSE_MS), news);
    }
  }

  /** Makes every wait ask again at once. Call it on hearing by other means, such as an event, that some work has ended. */
  askAgain(): void {
    this.#news.abort();
    this.#news = new AbortController();
  }

  async #pause(milliseconds: number, news: AbortSignal): Promise<void> {
    const { signal } = this.#options;
    try {
      await sleep(milliseconds, undefined, { signal: signal ? AbortSignal.any([signal, news]) : news });
    } catch (error) {
      if (signal?.aborted) throw error;
    }
  }

  async #exchange(url: URL, method: string, body: string | undefined): Promise<unknown> {
    const { actAs, credentials, region, signal } = this.#options;
    signal?.throwIfAborted();
    let headers: Record<string, string> = {
      ...(body && { "content-type": "application/json" }),
      ...(actAs && { [ACT_AS_HEADER]: actAs }),
    };
    if (credentials || !isLoopback(url)) {
      this.#signer ??= import("./signing.ts").then(({ signerFor }) => signerFor(url, region, credentials));
      headers = await (await this.#signer)(url, method, headers, body);
    }
    const response = await send(url, { method, headers, body });
    const answer = await text(response).catch((cause: unknown) => {
      throw new ServiceFault(`The answer from ${url.origin} was cut short.`, { cause });
    });
    return readAnswer(url, response.statusCode ?? 0, answer);
  }
}

function readEndpoint(endpoint: string): URL {
  const url = URL.canParse(endpoint) ? new URL(endpoint) : undefined;
  if (url?.protocol === "https:" || (url?.protocol === "http:" && isLoopback(url))) return url;
  const message = `The endpoint must be an https:// URL, or http://127.0.0.1:PORT for a local stack, not "${endpoint}".`;
  throw new Refusal("bad-endpoint", message);
}

function readAnswer(url: URL, status: number, answer: string): unknown {
  const content = parseJson(answer);
  if (status === 200 && content) return content;
  const { code, message }: Partial<ErrorBody> = content ?? {};
  if (status === 429 || status >= 500)
    throw new ServiceFault(`The service answered ${status}: ${message ?? "no reason given."}`);
  if (code && message) throw new Refusal(code, message);
  // An answer with no code is API Gateway's own.
  if (status === 401 || status === 403) {
    const remedy = "Use current credentials of your Winnow role; an AIP's role cannot run an operator's commands.";
    throw new Refusal("forbidden", `${url.origin} refused the caller (${message ?? status}). ${remedy}`);
  }
  throw new Refusal(
    "bad-endpoint",
    `${url.origin} does not answer as Winnow does (status ${status}). Check the endpoint.`,
  );
}

function parseJson(answer: string): object | undefined {
  try {
    const content: unknown = JSON.parse(answer);
    return typeof content === "object" && content !== null ? content : undefined;
  } catch {
    return undefined;
  }
}
