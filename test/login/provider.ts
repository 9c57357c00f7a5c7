import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import Provider from "oidc-provider";

export function newKeyPair() {
  const { publicKey, privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  return {
    pem: privateKey.export({ type: "pkcs1", format: "pem" }),
    publicJwk: publicKey.export({ format: "jwk" }),
    privateJwk: privateKey.export({ format: "jwk" }),
  };
}

const LOGIN_PAGE = `<!doctype html><html lang="en"><title>Provider</title>
<form method="post"><label>Account <input name="account"></label><button>Sign in</button></form>`;

/** The provider's own pages would ask for a font from outside. */
function showLogoutPage(context, form) {
  context.body = `<!doctype html><html lang="en"><title>Provider</title>${form}
<button form="op.logoutForm" name="logout" value="yes">Leave the provider</button>`;
}

/**
 * A real OpenID provider on loopback. Any account name signs in, with the verified address NAME@example.com unless
 * `claims` says otherwise. No name refuses the login. It answers once `register` has named its clients.
 */
export async function startProvider() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const issuer = `http://127.0.0.1:${server.address().port}`;
  const claims = {};

  function register(origin, clients, configuration = {}) {
    const provider = new Provider(issuer, {
      clients: clients.map((client) => ({
        token_endpoint_auth_method: "none",
        redirect_uris: [`${origin}/console/callback`],
        post_logout_redirect_uris: [`${origin}/console/`],
        ...client,
      })),
      jwks: { keys: [newKeyPair().privateJwk] },
      cookies: { keys: ["for tests"] },
      claims: { email: ["email", "email_verified"], profile: ["name"] },
      features: { devInteractions: { enabled: false }, rpInitiatedLogout: { logoutSource: showLogoutPage } },
      pkce: { required: () => true },
      ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
      findAccount: (_, sub) => ({
        accountId: sub,
        claims: () => ({ sub, email: `${sub}@example.com`, email_verified: true, ...claims[sub] }),
      }),
      ...configuration,
    });
    const answer = provider.callback();
    server.on("request", async (request, response) => {
      if (!request.url.startsWith("/interaction/")) return answer(request, response);
      if (request.method === "GET") return response.writeHead(200, { "content-type": "text/html" }).end(LOGIN_PAGE);
      const accountId = new URLSearchParams(await text(request)).get("account");
      if (!accountId) return provider.interactionFinished(request, response, { error: "access_denied" });
      const { params } = await provider.interactionDetails(request, response);
      const grant = new provider.Grant({ accountId, clientId: params.client_id });
      grant.addOIDCScope(params.scope);
      const result = { login: { accountId }, consent: { grantId: await grant.save() } };
      return provider.interactionFinished(request, response, result);
    });
  }

  /** Does a browser's part at the provider, and returns the URL that the provider sends it back to. */
  async function authorize(location, account) {
    const jar = new Map();
    let url = new URL(location);
    while (url.origin === issuer) {
      const form = url.pathname.startsWith("/interaction/") && { method: "POST", body: `account=${account}` };
      const headers = { cookie: [...jar.values()].join("; ") };
      const response = await fetch(url, { redirect: "manual", headers, ...form });
      for (const cookie of response.headers.getSetCookie()) jar.set(cookie.split("=")[0], cookie.split(";")[0]);
      if (!response.headers.has("location")) throw new Error(await response.text());
      url = new URL(response.headers.get("location"), url);
    }
    return url;
  }

  function close() {
    server.close();
    server.closeAllConnections();
  }

  return { issuer, claims, register, authorize, close };
}
