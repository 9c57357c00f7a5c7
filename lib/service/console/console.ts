import {
  CONSOLE_API,
  CONSOLE_HEADER,
  CONSOLE_PATH,
  type ConsoleSession,
  LOGIN_PATH,
  LOGOUT_PATH,
  SESSION_PATH,
  type SignedOut,
} from "../../contract/console.ts";
import { Refusal } from "../../core/refusal.ts";
import { identifyCaller } from "../http/caller.ts";
import { type HttpEvent, type HttpReply, jsonReply, redirect } from "../http/messages.ts";
import { callRoute, replyToError } from "../http/router.ts";
import { variable } from "../runtime/runtime.ts";
import { servePage } from "./pages.ts";

const SECURITY_HEADERS = {
  "content-security-policy": "default-src 'none'; frame-ancestors 'none'",
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "same-origin",
  "strict-transport-security": "max-age=31536000",
  "x-content-type-options": "nosniff",
};

/** Answers every request under the console's path. */
export async function answerConsole(event: HttpEvent): Promise<HttpReply> {
  const reply = await route(event).catch(replyToError);
  return { ...reply, headers: { ...SECURITY_HEADERS, ...reply.headers } };
}

async function route(event: HttpEvent): Promise<HttpReply> {
  const { rawPath, requestContext } = event;
  const { method } = requestContext.http;
  if (rawPath.startsWith(`${CONSOLE_API}/`)) {
    refuseForeign(event);
    const caller = identifyCaller(requestContext.authorizer?.iam?.userArn);
    if (rawPath === SESSION_PATH) {
      const { arn, aip } = caller;
      const name = arn.slice(arn.lastIndexOf("/") + 1);
      const role = aip === undefined ? "operator" : "aip";
      return jsonReply(200, { signedIn: true, login: "none", name, role, aip } satisfies ConsoleSession);
    }
    if (rawPath === LOGOUT_PATH && method === "POST") return jsonReply(200, { next: CONSOLE_PATH } satisfies SignedOut);
    return callRoute({ ...event, rawPath: rawPath.slice(CONSOLE_API.length) }, caller);
  }
  if (method !== "GET") throw new Refusal("not-found", `There is no route ${method} ${rawPath}.`);
  if (rawPath === LOGIN_PATH || !rawPath.startsWith(CONSOLE_PATH)) return redirect(CONSOLE_PATH);
  return servePage(event);
}

/** Only the console's own page may call its routes. A browser sends no Origin with that page's GET. */
function refuseForeign({ headers, requestContext }: HttpEvent): void {
  const own = variable("consoleOrigin");
  const allowed =
    requestContext.http.method === "GET"
      ? (headers?.origin ?? own) === own
      : headers?.origin === own && headers[CONSOLE_HEADER] === "1";
  if (!allowed) throw new Refusal("foreign-request", `Only the console at ${own} may make this request.`);
}
