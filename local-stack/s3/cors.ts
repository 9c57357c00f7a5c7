import type { IncomingMessage, ServerResponse } from "node:http";
import { BROWSER_HEADERS, EXPOSED_HEADERS } from "../../lib/service/console/deployment.ts";

/** This class applies the buckets' CORS rules, which let the console's page use a presigned URL. */
export class BucketCors {
  readonly #rules = new Map<string, { readonly origins: readonly string[]; readonly methods: readonly string[] }>();

  allow(bucket: string, origins: readonly string[], methods: readonly string[]): void {
    this.#rules.set(bucket, { origins, methods });
  }

  /** Says whether a rule covers this request for a presigned URL. A download by a link carries no Origin. */
  admits({ url = "", method, headers }: IncomingMessage): boolean {
    const [, bucket = "", search] = /^\/([^/?]+)\/[^?]+\?(.*)$/s.exec(url) ?? [];
    const rule = this.#rules.get(bucket);
    if (rule === undefined || !new URLSearchParams(search).has("X-Amz-Signature")) return false;
    const wanted = method === "OPTIONS" ? headers["access-control-request-method"] : method;
    return (
      rule.methods.includes(wanted ?? "") && (headers.origin === undefined || rule.origins.includes(headers.origin))
    );
  }

  /** Adds the headers that let the page read the reply. Returns true if this was a preflight, which it has answered. */
  apply(request: IncomingMessage, response: ServerResponse): boolean {
    const { origin, "access-control-request-method": method = "" } = request.headers;
    if (origin === undefined || !this.admits(request)) return false;
    response.setHeader("access-control-allow-origin", origin);
    response.setHeader("access-control-expose-headers", EXPOSED_HEADERS.join(", "));
    response.setHeader("vary", "origin");
    if (request.method !== "OPTIONS") return false;
    const allowed = {
      "access-control-allow-methods": method,
      "access-control-allow-headers": BROWSER_HEADERS.join(", "),
    };
    response.writeHead(200, allowed).end();
    return true;
  }
}
