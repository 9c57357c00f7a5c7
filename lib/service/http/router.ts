import * as z from "zod/mini";
import { type ErrorBody, ROUTES, type RouteName } from "../../contract/routes.ts";
import { Refusal } from "../../core/refusal.ts";
import { withoutSecrets } from "../exports/settings.ts";
import { log, measure } from "../runtime/telemetry.ts";
import { recorded } from "./actions.ts";
import { type Caller, confine, identifyCaller } from "./caller.ts";
import { OPERATIONS } from "./operations.ts";
import { REQUESTS } from "./requests.ts";

const texts = z.nullish(z.record(z.string(), z.string()));

/** What Winnow reads of API Gateway's payload 2.0. */
export const httpEvent = z.object({
  routeKey: z.string(),
  rawPath: z.string(),
  pathParameters: texts,
  queryStringParameters: texts,
  body: z.nullish(z.string()),
  isBase64Encoded: z.optional(z.boolean()),
  requestContext: z.object({
    http: z.object({ method: z.string() }),
    authorizer: z.nullish(z.object({ iam: z.nullish(z.object({ userArn: z.optional(z.string()) })) })),
  }),
});

type HttpEvent = z.infer<typeof httpEvent>;

export interface HttpReply {
  readonly statusCode: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string;
}

const STATUSES: Readonly<Record<string, number>> = { forbidden: 403, "not-found": 404, conflict: 409 };
const FAULT: ErrorBody = { code: "fault", message: "Winnow failed, through no fault of the request. Try again." };
const NAMES = Object.keys(ROUTES) as RouteName[];

export async function answer(event: HttpEvent): Promise<HttpReply> {
  try {
    const caller = identifyCaller(event.requestContext.authorizer?.iam?.userArn);
    const { name, parameters } = routeOf(event);
    log.info("The API was called.", { route: name, by: caller.arn });
    if (ROUTES[name].access === "operator" && caller.aip !== undefined) {
      throw new Refusal("forbidden", "Only operators may do this.");
    }
    return reply(200, await perform(name, { ...event.queryStringParameters, ...bodyOf(event), ...parameters }, caller));
  } catch (error) {
    if (error instanceof Refusal && error.code !== "bad-setting") {
      return reply(STATUSES[error.code] ?? 400, { code: error.code, message: error.message });
    }
    log.error("The API failed.", { error });
    measure({ ApiFaults: 1 });
    return reply(500, FAULT);
  }
}

function perform<N extends RouteName>(name: N, fields: object, caller: Caller): Promise<unknown> {
  const parsed = REQUESTS[name].safeParse(fields);
  if (!parsed.success) {
    const faults = parsed.error.issues.map(({ path, message }) => [path.join("."), message].filter(Boolean).join(": "));
    throw new Refusal("bad-request", `${faults.slice(0, 5).join("; ").replace(/\.$/, "")}.`);
  }
  const request = confine(caller, parsed.data);
  const act = (): Promise<unknown> => OPERATIONS[name](request, caller);
  const { access, method } = ROUTES[name];
  return access === "operator" && method !== "GET" ? recorded(caller.arn, name, withoutSecrets(request), act) : act();
}

/** API Gateway has routed the request already, unless it came by a default route. */
function routeOf(event: HttpEvent): { name: RouteName; parameters: object } {
  const routed = NAMES.find((name) => `${ROUTES[name].method} ${ROUTES[name].path}` === event.routeKey);
  if (routed !== undefined) return { name: routed, parameters: event.pathParameters ?? {} };
  const { method } = event.requestContext.http;
  for (const name of NAMES.filter((each) => ROUTES[each].method === method)) {
    const match = new RegExp(`^${ROUTES[name].path.replace(/\{(\w+)\}/g, "(?<$1>[^/]+)")}$`).exec(event.rawPath);
    if (match === null) continue;
    const parameters = Object.entries(match.groups ?? {}).map(([field, value]) => [field, decoded(value)]);
    return { name, parameters: Object.fromEntries(parameters) };
  }
  throw new Refusal("not-found", `There is no route ${method} ${event.rawPath}.`);
}

function decoded(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch (cause) {
    throw new Refusal("bad-request", "The path is not well encoded.", { cause });
  }
}

function bodyOf({ body, isBase64Encoded }: HttpEvent): object {
  if (!body) return {};
  let fields: unknown;
  try {
    fields = JSON.parse(isBase64Encoded ? Buffer.from(body, "base64").toString() : body);
  } catch (cause) {
    throw new Refusal("bad-request", "The body is not JSON.", { cause });
  }
  if (typeof fields === "object" && fields !== null && !Array.isArray(fields)) return fields;
  throw new Refusal("bad-request", "The body must be a JSON object.");
}

function reply(statusCode: number, body: unknown): HttpReply {
  const headers = { "content-type": "application/json", "cache-control": "no-store" };
  return { statusCode, headers, body: JSON.stringify(body) };
}
