// What the console's page and its server share. Each route of routes.ts is also at CONSOLE_API and its path.

export const CONSOLE_PATH = "/console/";
export const CONSOLE_API = "/console/api";
/** Navigate here to sign in. `?returnTo=/console/...` names the page to come back to. */
export const LOGIN_PATH = "/console/login";
/** The redirect URI to register with the OpenID provider. */
export const CALLBACK_PATH = "/console/callback";
/** GET describes the session, and leaves its end as it is. POST puts off its end too. */
export const SESSION_PATH = "/console/api/session";
/** POST ends the session, and gives a `SignedOut`. */
export const LOGOUT_PATH = "/console/api/logout";

/** Every request but a GET must carry this header, with the value 1. A page of another origin cannot send it. */
export const CONSOLE_HEADER = "x-winnow-console";
/** A request with this header, such as a poll, does not count as activity, so an unattended page still signs out. */
export const BACKGROUND_HEADER = "x-winnow-background";

export interface ConsoleSession {
  readonly signedIn: boolean;
  /** With `none`, as under plain `winnow serve`, the user is an operator unless X-Winnow-As names an AIP. */
  readonly login: "oidc" | "none";
  readonly name?: string;
  /** Absent for someone who has signed in but has been given no role. */
  readonly role?: "operator" | "aip";
  readonly aip?: string;
  /** When the session ends if nothing more is done. */
  readonly expiresAt?: string;
}

export interface SignedOut {
  /** Navigate here next, so that the provider ends its own session too. */
  readonly next: string;
}

/** A login that fails comes back to CONSOLE_PATH with one of these in `?loginError=`. */
export type LoginError = "expired" | "denied" | "failed";
