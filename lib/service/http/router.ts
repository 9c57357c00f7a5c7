import { type ErrorBody, ROUTES, type RouteName } from "../../contract/routes.ts";
import { Refusal } from "../../core/refusal.ts";
import { withoutSecrets } from "../exports/settings.ts";
import { doubtNotFound } from "../restore/guards.ts";
import { log, measure } from "../runtime/telemetry.ts";
import { recorded } from "./actions.ts";
import { type Caller, confine, identifyCaller } from "./caller.ts";
import { type HttpEvent, type HttpReply, jsonReply } from "./messages.ts";
import { OPERATIONS } from "./operations.ts";
import { REQUESTS } from "./requests.ts";

const STATUSES: Readonly<Record<string, number>> = {
  "signed-out": 401,
  forbidden: 403,
  "foreign-request": 403,
  "not-found": 404,
  conflict: 409,
  "table-behind": 409,
};
const FAULT: ErrorBody = { code: "fault", message: "Winnow failed, through no fault of the request. Try again." };
const NAMES = Object.keys(ROUTES) as RouteName[];

/** Answers a request that IAM has authorised. It reads no cookie. */
export async function answer(event: HttpEvent): Promise<HttpReply> {
  try {
    return await callRoute(event, identifyCaller(event.requestContext.authorizer?.iam?.userArn));
  } catch (error) {
    return replyToError(error);
  }
}

/** The signed routes and the console's both come here, so there is one check of who may reach what. */
export async function callRoute(event: HttpEvent, caller: Caller): Promise<HttpReply> {
  const { name, parameters } = routeOf(event);
  log.info("The API was called.", { route: name, by: caller.arn });
  if (ROUTES[name].access === "operator" && caller.aip !== undefined) {
    throw new Refusal("forbidden", "Only operators may do this.");
  }
  const fields = { ...event.queryStringParameters, ...bodyOf(event), ...parameters };
  return jsonReply(200, await perform(name, fields, caller).catch(doubtNotFound));
}

export function replyToError(error: unknown): HttpReply {
  if (error instanceof Refusal && error.code !== "bad-setting") {
    return jsonReply(STATUSES[error.code] ?? 400, { code: error.code, message: error.message });
  }
  log.error("The API failed.", { error });
  measure({ ApiFaults: 1 });
  return jsonReply(500, FAULT);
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

/** API Gateway has routed the request already, unless it came by a default route or by the console's. */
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
