import { randomUUID } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { userInfo } from "node:os";
import { ACT_AS_HEADER } from "../lib/client/act-as.ts";
import { CONSOLE_API } from "../lib/contract/console.ts";
import { Refusal } from "../lib/core/refusal.ts";
import { CONSOLE_ROUTES, isConsolePath } from "../lib/service/console/deployment.ts";
import { VARIABLES } from "../lib/service/runtime/deployment.ts";
import { ACCOUNT, type LoopbackServer, listenOnLoopback, sendJson } from "./loopback.ts";
import { packagePath } from "./package-path.ts";

/** Calls the API's function, with these variables added to its own. */
export type InvokeApi = (event: object, environment: Record<string, string>) => Promise<unknown>;

interface ApiResult {
  readonly statusCode: number;
  readonly headers?: Record<string, string>;
  readonly cookies?: string[];
  readonly body?: string;
  readonly isBase64Encoded?: boolean;
}

/** Lambda accepts at most this many bytes in one call. */
const MAX_BODY_BYTES = 6 * 1024 ** 2;

/**
 * Starts the local HTTP API. There is no IAM here: whoever can reach the port is an operator, unless a header asks to be
 * one AIP. The function then sees that AIP's role, as it would on AWS.
 */
export async function startApiGateway(
  routeKeys: readonly string[],
  invoke: InvokeApi,
  port = 0,
): Promise<LoopbackServer> {
  const consoleKeys = CONSOLE_ROUTES.map(({ method, path }) => `${method} ${path}`);
  const routes = [...routeKeys, ...consoleKeys].map((routeKey) => ({ routeKey, pattern: patternOf(routeKey) }));
  const session = sessionName();

  try {
    return await listenOnLoopback(
      async (request, response) => {
        const refuse = (status: number, code: string, message: string): void =>
          sendJson(response, status, { code, message });
        const [, rawPath = "/", rawQueryString = ""] = /^([^?]*)\??(.*)$/s.exec(request.url ?? "/") ?? [];
        const line = `${request.method} ${rawPath}`;
        const route = routes.find(({ pattern }) => pattern.test(line));
        if (!route) return refuse(404, "no-route", `There is no route ${line}.`);
        const pathParameters = decoded(route.pattern.exec(line)?.groups ?? {});
        if (!pathParameters) return refuse(400, "bad-request", "The path is not well encoded.");
        const aip = request.headers[ACT_AS_HEADER]?.toString();
        if (aip !== undefined && !/^[A-Z0-9]{2}$/.test(aip)) {
          return refuse(400, "bad-request", `${ACT_AS_HEADER} must be an AIP code of two capitals or digits.`);
        }
        const body = await readBody(request);
        if (!body) return refuse(413, "too-large", "A request is at most 6 MiB. Send a file to its upload URL.");

        const role = aip ? `Winnow-aip-${aip}` : "Winnow-operator";
        const { cookie, "set-cookie": _, ...headers } = request.headers;
        const event = {
          version: "2.0",
          routeKey: route.routeKey,
          rawPath,
          rawQueryString,
          headers,
          ...(cookie && { cookies: cookie.split(/; */) }),
          pathParameters,
          ...(rawQueryString && { queryStringParameters: Object.fromEntries(new URLSearchParams(rawQueryString)) }),
          ...(body.length > 0 && { body: body.toString("base64") }),
          isBase64Encoded: body.length > 0,
          requestContext: {
            requestId: randomUUID(),
            http: { method: request.method, path: rawPath, sourceIp: "127.0.0.1" },
            authorizer: { iam: { userArn: `arn:aws:sts::${ACCOUNT}:assumed-role/${role}/${session}` } },
          },
        };
        const roles = JSON.stringify({ [`arn:aws:iam::${ACCOUNT}:role/${role}`]: aip ?? "operator" });
        const result = (await invoke(event, {
          [VARIABLES.roles]: roles,
          [VARIABLES.consoleOrigin]: `http://${headers.host?.toLowerCase()}`,
          [VARIABLES.consoleFiles]: packagePath("dist/console"),
        })) as ApiResult;
        response.writeHead(result.statusCode, { ...result.headers, "set-cookie": result.cookies ?? [] });
        response.end(result.body ?? "", result.isBase64Encoded ? "base64" : "utf8");
      },
      port,
      opensConsole,
    );
  } catch (cause) {
    const why = { EADDRINUSE: "is in use", EACCES: "is not allowed" }[String((cause as NodeJS.ErrnoException).code)];
    throw why ? new Refusal("bad-port", `Port ${port} ${why}. Choose another with --port.`, { cause }) : cause;
  }
}

function patternOf(routeKey: string): RegExp {
  const source = routeKey
    .replace(/^ANY/, "[A-Z]+")
    .replaceAll(".", "\\.")
    .replace(/\{(\w+)\}/g, "(?<$1>[^/]+)")
    .replace(/\{(\w+)\+\}/, "(?<$1>.*)");
  return new RegExp(`^${source}$`);
}

/** A link on another site may open a page of the console, as the provider's redirect does after a login. */
function opensConsole({ method, url = "", headers }: IncomingMessage): boolean {
  const [path = ""] = url.split("?");
  const isPage = isConsolePath(path) && !path.startsWith(CONSOLE_API);
  return method === "GET" && headers["sec-fetch-dest"] === "document" && isPage;
}

/** Reads a request's body, and returns undefined if it is too large. */
async function readBody(request: IncomingMessage): Promise<Buffer | undefined> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size <= MAX_BODY_BYTES) chunks.push(chunk);
  }
  return size <= MAX_BODY_BYTES ? Buffer.concat(chunks) : undefined;
}

function decoded(parameters: Record<string, string>): Record<string, string> | undefined {
  try {
    return Object.fromEntries(Object.entries(parameters).map(([name, value]) => [name, decodeURIComponent(value)]));
  } catch {
    return undefined;
  }
}

/** Returns the user's login name, which the record of operator actions then shows. */
function sessionName(): string {
  try {
    return userInfo().username.replace(/[^\w+=,.@-]/g, "_");
  } catch {
    return "local";
  }
}
