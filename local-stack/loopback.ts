import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";

export const REGION = "us-east-1";
export const ACCOUNT = "000000000000";

export type RequestHandler = (request: IncomingMessage, response: ServerResponse) => void | Promise<void>;

type Admits = (request: IncomingMessage) => boolean;

export interface LoopbackServer {
  /** The URL looks like `http://127.0.0.1:4100`. */
  readonly url: string;
  close(): Promise<void>;
}

/**
 * Every local server listens through this. Loopback alone does not keep out a web page open in the user's browser,
 * so a request from another origin is refused, and so is one for another Host name (DNS rebinding).
 * `admits` picks out the requests that may come from another origin all the same.
 */
export async function listenOnLoopback(handle: RequestHandler, port = 0, admits?: Admits): Promise<LoopbackServer> {
  // An upload may take any time, and an idle connection closed by the server would race with its next request.
  const server = createServer({ requestTimeout: 0, keepAliveTimeout: 0 }, async (request, response) => {
    const problem = whyForeign(request, admits);
    if (problem) return sendJson(response, 403, { code: "foreign-request", message: problem });
    try {
      await handle(request, response);
    } catch (error) {
      if (response.headersSent) response.destroy();
      else sendJson(response, 500, { code: "fault", message: error instanceof Error ? error.message : String(error) });
    }
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    async close(): Promise<void> {
      const closed = once(server.close(), "close");
      server.closeAllConnections();
      await closed;
    },
  };
}

/** Returns the names by which a browser may reach the server on a port. */
export function loopbackHosts(port: number | undefined): string[] {
  return ["127.0.0.1", "localhost"].map((name) => (port === 80 ? name : `${name}:${port}`));
}

function whyForeign(request: IncomingMessage, admits: Admits | undefined): string | undefined {
  const { headers, socket } = request;
  const hosts = loopbackHosts(socket.localPort);
  if (!hosts.includes(headers.host?.toLowerCase() ?? "")) return `This server answers only as ${hosts.join(" or ")}.`;
  // A page's simple GET carries no Origin, but browsers say where it came from in Sec-Fetch-Site.
  const otherSite = headers["sec-fetch-site"] === "cross-site" || headers["sec-fetch-site"] === "same-site";
  const otherOrigin = headers.origin !== undefined && headers.origin !== `http://${headers.host}`;
  const foreign = (otherSite || otherOrigin) && !admits?.(request);
  return foreign ? "This server takes no requests from web pages of other origins." : undefined;
}

export function sendJson(response: ServerResponse, status: number, body: unknown): void {
  response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
}
