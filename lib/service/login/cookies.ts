import type { HttpEvent } from "../http/messages.ts";

/** A browser takes a `__Host-` cookie only from this very host, so a neighbour on the domain cannot plant one. */
export interface Cookie {
  readonly name: `__Host-${string}`;
  readonly sameSite: "Strict" | "Lax";
  /** If no lifetime is given, the cookie ends when the browser closes. */
  readonly seconds?: number;
}

export const SESSION_COOKIE: Cookie = { name: "__Host-winnow-session", sameSite: "Strict" };
/** This cookie must come back with the provider's redirect, so it is Lax. It lasts long enough to set up a second factor. */
export const LOGIN_COOKIE: Cookie = { name: "__Host-winnow-login", sameSite: "Lax", seconds: 1800 };

export function readCookie({ cookies }: HttpEvent, { name }: Cookie): string | undefined {
  return cookies?.find((cookie) => cookie.startsWith(`${name}=`))?.slice(name.length + 1) || undefined;
}

export function setCookie({ name, sameSite, seconds }: Cookie, value: string): string {
  const lifetime = seconds === undefined ? "" : `; Max-Age=${seconds}`;
  return `${name}=${value}; Path=/; Secure; HttpOnly; SameSite=${sameSite}${lifetime}`;
}

export function clearCookie(cookie: Cookie): string {
  return setCookie({ ...cookie, seconds: 0 }, "");
}
