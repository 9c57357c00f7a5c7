import {
  CALLBACK_PATH,
  CONSOLE_API,
  CONSOLE_HEADER,
  CONSOLE_PATH,
  LOGIN_PATH,
  LOGOUT_PATH,
  SESSION_PATH,
  type SignedOut,
} from "../../contract/console.ts";
import { Refusal } from "../../core/refusal.ts";
import { type HttpEvent, type HttpReply, jsonReply, redirect } from "../http/messages.ts";
import { callRoute, replyToError } from "../http/router.ts";
import { beginLogin, finishLogin, logOut } from "../login/login.ts";
import { loginSettings } from "../login/settings.ts";
import { variable } from "../runtime/runtime.ts";
import { servePage } from "./pages.ts";
import { identifyVisitor, requireRole } from "./visitor.ts";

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
  if (rawPath.startsWith(`${CONSOLE_API}/`)) return callApi(event);
  if (method !== "GET") throw new Refusal("not-found", `There is no route ${method} ${rawPath}.`);
  if (rawPath === LOGIN_PATH || rawPath === CALLBACK_PATH) {
    const settings = loginSettings();
    if (settings === undefined) return redirect(CONSOLE_PATH);
    return rawPath === LOGIN_PATH ? beginLogin(event, settings) : finishLogin(event, settings);
  }
  return rawPath.startsWith(CONSOLE_PATH) ? servePage(event) : redirect(CONSOLE_PATH);
}

async function callApi(event: HttpEvent): Promise<HttpReply> {
  refuseForeign(event);
  const { rawPath, requestContext } = event;
  const settings = loginSettings();
  if (rawPath === LOGOUT_PATH && requestContext.http.method === "POST") {
    return settings ? logOut(event, settings) : jsonReply(200, { next: CONSOLE_PATH } satisfies SignedOut);
  }
  const visitor = await identifyVisitor(event, settings);
  if (rawPath === SESSION_PATH) return jsonReply(200, visitor.session);
  return callRoute({ ...event, rawPath: rawPath.slice(CONSOLE_API.length) }, requireRole(visitor));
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
