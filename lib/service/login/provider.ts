// This file makes all of Winnow's requests to the OpenID provider. The tokens go no further than this file.
import { createPrivateKey } from "node:crypto";
import * as oidc from "openid-client";
import { CALLBACK_PATH, CONSOLE_PATH } from "../../contract/console.ts";
import type { Account } from "../people/people.ts";
import { variable } from "../runtime/runtime.ts";
import { loginSecret } from "./secret.ts";
import type { LoginSettings } from "./settings.ts";

/** A login makes up to four requests, and API Gateway waits 30 seconds in all. */
const TIMEOUT_SECONDS = 6;

/** These secrets tie the provider's answer to the browser that began the login. */
export interface LoginChecks {
  readonly state: string;
  readonly nonce: string;
  readonly verifier: string;
}

export async function authorizationRequest(settings: LoginSettings): Promise<{ url: URL; checks: LoginChecks }> {
  const checks = { state: oidc.randomState(), nonce: oidc.randomNonce(), verifier: oidc.randomPKCECodeVerifier() };
  const url = oidc.buildAuthorizationUrl(await discover(settings), {
    scope: "openid email profile",
    ...settings.parameters,
    response_type: "code",
    redirect_uri: variable("consoleOrigin") + CALLBACK_PATH,
    state: checks.state,
    nonce: checks.nonce,
    code_challenge: await oidc.calculatePKCECodeChallenge(checks.verifier),
    code_challenge_method: "S256",
  });
  return { url, checks };
}

/** Exchanges the code in the callback's query for the account that signed in. Returns undefined if access was denied. */
export async function redeem(
  settings: LoginSettings,
  query: string,
  checks: LoginChecks,
): Promise<Account | undefined> {
  const provider = await discover(settings, await clientAuthentication());
  const callback = new URL(`${variable("consoleOrigin")}${CALLBACK_PATH}?${query}`);
  const expected = { expectedState: checks.state, expectedNonce: checks.nonce, pkceCodeVerifier: checks.verifier };
  const tokens = await oidc.authorizationCodeGrant(provider, callback, expected).catch((error: unknown) => {
    if (error instanceof oidc.AuthorizationResponseError && error.error === "access_denied") return undefined;
    throw error;
  });
  if (tokens === undefined) return undefined;

  // Expecting a nonce makes the library require an ID token, so there are always claims here.
  const token = tokens.claims() as oidc.IDToken;
  const mustAsk = token.email === undefined && provider.serverMetadata().userinfo_endpoint !== undefined;
  const claims = mustAsk ? await oidc.fetchUserInfo(provider, tokens.access_token, token.sub) : token;
  return {
    issuer: token.iss,
    subject: token.sub,
    // Only ASCII letters are folded: `toLowerCase` would turn the Kelvin sign into someone else's "k".
    email: textOf(claims.email)?.replace(/[A-Z]/g, (letter) => letter.toLowerCase()),
    // Cognito's UserInfo endpoint gives this as text.
    emailVerified: claims.email_verified === true || claims.email_verified === "true",
    name: textOf(claims.name),
  };
}

/** Returns the URL that the browser visits to end the provider's own session. */
export async function logoutUrl(settings: LoginSettings): Promise<string> {
  if (settings.logoutUrl !== undefined) return settings.logoutUrl;
  const provider = await discover(settings);
  if (provider.serverMetadata().end_session_endpoint === undefined) return CONSOLE_PATH;
  return oidc.buildEndSessionUrl(provider, { post_logout_redirect_uri: variable("consoleOrigin") + CONSOLE_PATH }).href;
}

function discover({ issuer, clientId }: LoginSettings, authentication = oidc.None()): Promise<oidc.Configuration> {
  // The settings allow http only on loopback.
  const insecure = issuer.startsWith("http:") ? [oidc.allowInsecureRequests] : [];
  const execute = [...insecure, oidc.enableNonRepudiationChecks];
  return oidc.discovery(new URL(issuer), clientId, undefined, authentication, { execute, timeout: TIMEOUT_SECONDS });
}

/** A private key means `private_key_jwt`, any other secret is a client secret, and with none PKCE stands alone. */
async function clientAuthentication(): Promise<oidc.ClientAuth> {
  const secret = await loginSecret();
  if (secret === undefined) return oidc.None();
  const authenticate = secret.includes("PRIVATE KEY-----") ? await byPrivateKey(secret) : bySecret(secret);
  return (server, ...request) => authenticate(server)(server, ...request);
}

type Authenticate = (server: oidc.ServerMetadata) => oidc.ClientAuth;

function bySecret(secret: string): Authenticate {
  return ({ token_endpoint_auth_methods_supported: methods = ["client_secret_basic"] }) =>
    methods.includes("client_secret_basic") ? oidc.ClientSecretBasic(secret) : oidc.ClientSecretPost(secret);
}

async function byPrivateKey(pem: string): Promise<Authenticate> {
  const der = createPrivateKey(pem).export({ type: "pkcs8", format: "der" });
  const key = await crypto.subtle.importKey("pkcs8", der, { name: "RSASSA-PKCS1-v1_5", hash: "SHA-256" }, false, [
    "sign",
  ]);
  return (server) =>
    oidc.PrivateKeyJwt(key, {
      // OpenID Connect names the token endpoint as the audience, and Login.gov insists on it.
      [oidc.modifyAssertion]: (_, payload) => {
        payload.aud = server.token_endpoint;
      },
    });
}

function textOf(claim: unknown): string | undefined {
  return typeof claim === "string" && claim !== "" ? claim.slice(0, 320) : undefined;
}
