import * as z from "zod/mini";
import { CONSOLE_PATH, type LoginError, type SignedOut } from "../../contract/console.ts";
import { type HttpEvent, type HttpReply, jsonReply, redirect } from "../http/messages.ts";
import { log } from "../runtime/telemetry.ts";
import { clearCookie, LOGIN_COOKIE, readCookie, SESSION_COOKIE, setCookie } from "./cookies.ts";
import { authorizationRequest, logoutUrl, redeem } from "./provider.ts";
import { endSession, startSession } from "./sessions.ts";
import type { LoginSettings } from "./settings.ts";

/** This is a login in progress. The browser keeps it, so that an anonymous request stores nothing on the server. */
const pendingLogin = z.object({ state: z.string(), nonce: z.string(), verifier: z.string(), returnTo: z.string() });

/** Sends the browser to the provider. */
export async function beginLogin(event: HttpEvent, settings: LoginSettings): Promise<HttpReply> {
  try {
    const { url, checks } = await authorizationRequest(settings);
    const pending = new URLSearchParams({ ...checks, returnTo: ownPage(event.queryStringParameters?.returnTo) });
    return redirect(url.href, [setCookie(LOGIN_COOKIE, pending.toString())]);
  } catch (error) {
    log.error("The OpenID provider could not be reached.", { why: reasonOf(error) });
    return backWith("failed");
  }
}

/** Takes the provider's answer, and starts a session. Someone with no role gets one too, and is told so by the page. */
export async function finishLogin(event: HttpEvent, settings: LoginSettings): Promise<HttpReply> {
  const cookie = new URLSearchParams(readCookie(event, LOGIN_COOKIE));
  const { data: pending } = pendingLogin.safeParse(Object.fromEntries(cookie));
  if (pending === undefined || pending.state !== event.queryStringParameters?.state) return backWith("expired");
  try {
    const account = await redeem(settings, event.rawQueryString ?? "", pending);
    if (account === undefined) return backWith("denied");
    const id = await startSession(account, settings);
    log.info("Someone signed in.", { subject: account.subject, email: account.email });
    return redirect(ownPage(pending.returnTo), [setCookie(SESSION_COOKIE, id), clearCookie(LOGIN_COOKIE)]);
  } catch (error) {
    log.error("A login failed.", { why: reasonOf(error) });
    return backWith("failed");
  }
}

export async function logOut(event: HttpEvent, settings: LoginSettings): Promise<HttpReply> {
  await endSession(readCookie(event, SESSION_COOKIE));
  const next = await logoutUrl(settings).catch((error: unknown) => {
    log.warn("The OpenID provider could not be reached.", { why: reasonOf(error) });
    return CONSOLE_PATH;
  });
  return { ...jsonReply(200, { next } satisfies SignedOut), cookies: [clearCookie(SESSION_COOKIE)] };
}

function backWith(error: LoginError): HttpReply {
  return redirect(`${CONSOLE_PATH}?loginError=${error}`);
}

/** A login returns only to a page of the console, whatever the link that began it asked for. */
function ownPage(returnTo = ""): string {
  const base = "https://console.invalid";
  if (!returnTo.startsWith(CONSOLE_PATH) || returnTo.length > 1000) return CONSOLE_PATH;
  const page = new URL(returnTo, base).href.slice(base.length);
  return page.startsWith(CONSOLE_PATH) ? page : CONSOLE_PATH;
}

/** The error itself is not logged, because its cause may hold the tokens. */
function reasonOf(thrown: unknown): string {
  const { message, cause, error, error_description: description } = Object(thrown) as Record<string, unknown>;
  const parts = [message, cause instanceof Error && cause.message, error, description];
  return parts.filter((part) => typeof part === "string").join(": ");
}
