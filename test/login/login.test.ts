import { afterAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { serveActions } from "../../local-stack/json-protocol.ts";
import { MINUTE } from "../simulation/cloud/clock.ts";
import { newKeyPair, startProvider } from "./provider.ts";
import { Browser, ORIGIN, Site } from "./site.ts";

const OPERATOR = { role: "operator" };
const SESSION = "__Host-winnow-session";
const keys = newKeyPair();
const provider = await startProvider();
afterAll(provider.close);
provider.register(ORIGIN, [
  { client_id: "winnow" },
  { client_id: "by-secret", token_endpoint_auth_method: "client_secret_basic", client_secret: "s3cret/+" },
  { client_id: "by-key", token_endpoint_auth_method: "private_key_jwt", jwks: { keys: [keys.publicJwk] } },
]);

const statusOf = async (browser, headers = undefined) => (await browser.call("listLanes", {}, headers)).statusCode;

describe("a login", () => {
  it("asks for a code with PKCE, state and nonce, and with the further parameters of the settings", async () => {
    const site = new Site(provider, { parameters: { acr_values: "high", redirect_uri: "https://other.example.com" } });
    const { statusCode, headers, cookies } = await new Browser(site).request("GET", "/console/login");
    const random = expect.stringMatching(/^[\w-]{43}$/);
    expect(statusCode).toBe(303);
    expect(Object.fromEntries(new URL(headers.location).searchParams)).toEqual({
      client_id: "winnow",
      response_type: "code",
      redirect_uri: `${ORIGIN}/console/callback`,
      scope: "openid email profile",
      acr_values: "high",
      code_challenge_method: "S256",
      code_challenge: random,
      state: random,
      nonce: random,
    });
    expect(cookies).toEqual([
      expect.stringMatching(/^__Host-winnow-login=[^;]+; Path=\/; Secure; HttpOnly; SameSite=Lax; Max-Age=1800$/),
    ]);
    expect(site.cloud.meter.writes).toBe(0);
  });

  it("leaves the browser one strict cookie, which neither the table nor the logs hold", async () => {
    const site = new Site(provider);
    const requests = [];
    site.cloud.tamper = (request, perform) => requests.push(request) && perform();
    await site.operate("savePerson", { email: "filer@example.com", role: "aip", aip: "XX" });
    const browser = new Browser(site);
    const { headers, cookies } = await browser.signIn("filer", "?returnTo=/console/batches%3Fyear%3D2027");

    expect(headers.location).toBe("/console/batches?year=2027");
    expect(cookies[0]).toMatch(/^__Host-winnow-session=[\w-]{43}; Path=\/; Secure; HttpOnly; SameSite=Strict$/);
    expect([...browser.cookies.keys()]).toEqual([SESSION]);
    expect(await browser.session()).toEqual({
      signedIn: true,
      login: "oidc",
      name: "filer@example.com",
      role: "aip",
      aip: "XX",
      expiresAt: expect.stringMatching(/^2027-03-01T15:30:/),
    });
    const written = JSON.stringify([requests, site.cloud.logs]);
    expect(written).toContain("sessions");
    expect(written).not.toContain(browser.cookies.get(SESSION).split("=")[1]);
    expect(written).not.toContain("eyJ");
  });

  it.each([
    ["a client secret", "by-secret", "s3cret/+", "another"],
    ["a private key", "by-key", keys.pem, newKeyPair().pem],
  ])("proves Winnow to the provider by %s", async (_, clientId, right, wrong) => {
    const signIn = (secret) =>
      new Site(provider, { clientId }, { WINNOW_LOGIN_SECRET: secret }).signIn("boss", OPERATOR);
    expect(await (await signIn(right)).session()).toMatchObject({ role: "operator" });
    expect(await (await signIn(wrong)).session()).toEqual({ signedIn: false, login: "oidc" });
  });

  it("reads its secret from Secrets Manager at each login, and fails without it", async () => {
    const stored = { "winnow/login": "old" };
    const manager = await serveActions({
      "secretsmanager.GetSecretValue": ({ SecretId }) => ({ SecretString: stored[SecretId] }),
    });
    onTestFinished(manager.close);
    vi.stubEnv("AWS_ENDPOINT_URL_SECRETS_MANAGER", manager.url);
    const site = new Site(provider, { clientId: "by-secret" }, { WINNOW_LOGIN_SECRET_ID: "winnow/login" });
    const signsIn = async (secret) => {
      stored["winnow/login"] = secret;
      return (await (await site.signIn("boss")).session()).signedIn;
    };
    expect([await signsIn("old"), await signsIn("s3cret/+\n"), await signsIn(undefined)]).toEqual([false, true, false]);
    expect(site.cloud.logs.join()).toContain("holds no text");
    expect(site.cloud.logs.join()).not.toContain("s3cret");
  });

  it("takes the address from the ID token when it is there", async () => {
    const other = await startProvider();
    onTestFinished(other.close);
    const features = { devInteractions: { enabled: false }, userinfo: { enabled: false } };
    other.register(ORIGIN, [{ client_id: "winnow" }], { features });
    expect(await (await new Site(other).signIn("boss", OPERATOR)).session()).toMatchObject({ role: "operator" });
  });

  it.each([
    "https://other.example.com/console/",
    "//other.example.com/console/",
    "/console/../lanes",
    "/console/..//other.example.com",
    "/console/%2e%2e/\\other.example.com",
  ])("returns to the console's first page, not to %s", async (returnTo) => {
    const reply = await new Browser(new Site(provider)).signIn("boss", `?${new URLSearchParams({ returnTo })}`);
    expect(reply.headers.location).toBe("/console/");
  });

  it("ends only in the browser that began it, and only once", async () => {
    const site = new Site(provider);
    const [first, second, third] = [new Browser(site), new Browser(site), new Browser(site)];
    const callback = await first.visitProvider("boss");
    await second.visitProvider("other");
    const outcome = async (browser) => (await browser.request("GET", callback)).headers.location;
    expect([await outcome(second), await outcome(third)]).toEqual(Array(2).fill("/console/?loginError=expired"));

    third.cookies = new Map(first.cookies);
    expect(await outcome(first)).toBe("/console/");
    expect(await outcome(third)).toBe("/console/?loginError=failed");
    expect([first, second, third].map(({ cookies }) => cookies.has(SESSION))).toEqual([true, false, false]);
  });

  it.each(["nonce", "verifier"])("fails if the %s is not the one that was sent", async (check) => {
    const browser = new Browser(new Site(provider));
    const callback = await browser.visitProvider("boss");
    const [[name, cookie]] = browser.cookies;
    browser.cookies.set(name, cookie.replace(`${check}=`, `${check}=x`));
    expect((await browser.request("GET", callback)).headers.location).toBe("/console/?loginError=failed");
    expect(browser.site.cloud.logs.join()).not.toContain("eyJ");
  });

  it("says whether the provider refused it or could not be reached", async () => {
    expect((await new Browser(new Site(provider)).signIn("")).headers.location).toBe("/console/?loginError=denied");
    const site = new Site(provider, { issuer: `${provider.issuer}/nowhere` });
    expect((await new Browser(site).request("GET", "/console/login")).headers.location).toBe(
      "/console/?loginError=failed",
    );
    expect(site.cloud.logs.join()).toContain("could not be reached");
  });

  it("lets nobody in when its setting is missing or wrong", async () => {
    expect(await statusOf(new Browser(new Site(provider, {}, { WINNOW_LOGIN: "" })))).toBe(403);
    expect(await statusOf(new Browser(new Site(provider, { issuer: "http://example.com" })))).toBe(500);
  });
});

describe("a session", () => {
  it("ends after half an hour in which the page only polled", async () => {
    const site = new Site(provider);
    const browser = await site.signIn("boss", OPERATOR);
    await site.wait(29 * MINUTE);
    expect(await statusOf(browser, { "x-winnow-background": "1" })).toBe(200);
    expect(await browser.session()).toMatchObject({ signedIn: true });
    await site.wait(MINUTE);
    expect((await browser.call("listLanes")).json).toMatchObject({ code: "signed-out" });
    expect((await browser.request("POST", "/console/api/session")).json).toEqual({ signedIn: false, login: "oidc" });
  });

  it("goes on while it is used or kept up, but for no more than its hours", async () => {
    const site = new Site(provider, { idleMinutes: 25, sessionHours: 1 });
    const browser = await site.signIn("boss", OPERATOR);
    await site.wait(20 * MINUTE);
    expect(await statusOf(browser)).toBe(200);
    await site.wait(20 * MINUTE);
    expect((await browser.request("POST", "/console/api/session")).json.expiresAt).toMatch(/T16:00:/);
    await site.wait(19 * MINUTE);
    expect(await statusOf(browser)).toBe(200);
    await site.wait(MINUTE);
    expect(await statusOf(browser)).toBe(401);
  });

  it("ends on the server at logout, which leads on to the provider's logout", async () => {
    const browser = await new Site(provider).signIn("boss", OPERATOR);
    const kept = new Map(browser.cookies);
    const next = new URL((await browser.request("POST", "/console/api/logout")).json.next);
    expect(next.origin + next.pathname).toBe(`${provider.issuer}/session/end`);
    expect(next.searchParams.get("post_logout_redirect_uri")).toBe(`${ORIGIN}/console/`);
    expect(browser.cookies.size).toBe(0);
    browser.cookies = kept;
    expect(await statusOf(browser)).toBe(401);
  });

  it("ends when the provider is changed", async () => {
    const site = new Site(provider);
    const browser = await site.signIn("boss", OPERATOR);
    site.cloud.environment.WINNOW_LOGIN = JSON.stringify({ issuer: `${provider.issuer}/other`, clientId: "winnow" });
    expect(await statusOf(browser)).toBe(401);
  });

  it("is deleted by a later login once it has ended", async () => {
    const site = new Site(provider);
    const browser = await site.signIn("boss", OPERATOR);
    await site.wait(31 * MINUTE);
    await site.signIn("other");
    // If its record were still there, this would bring it back.
    site.cloud.environment.WINNOW_LOGIN = JSON.stringify({
      issuer: provider.issuer,
      clientId: "winnow",
      idleMinutes: 99,
    });
    expect(await statusOf(browser)).toBe(401);
  });
});

describe("a person's role", () => {
  it("is given, changed and taken away in the middle of a session", async () => {
    const site = new Site(provider);
    const [boss, filer] = [await site.signIn("boss", OPERATOR), await site.signIn("filer")];
    const reach = async () => [await statusOf(filer), (await filer.call("listPeople")).statusCode];
    expect(await reach()).toEqual([403, 403]);
    await boss.call("savePerson", { email: " Filer@Example.com", role: "aip", aip: "XX" });
    expect(await reach()).toEqual([200, 403]);
    await boss.call("savePerson", { email: "filer@example.com", role: "operator" });
    expect(await reach()).toEqual([200, 200]);
    await boss.call("removePerson", { email: "filer@example.com" });
    expect(await reach()).toEqual([403, 403]);
    expect(await filer.session()).toEqual({
      signedIn: true,
      login: "oidc",
      name: "filer@example.com",
      expiresAt: expect.any(String),
    });

    const { actions } = await site.operate("listActions", {});
    expect(actions.map(({ by, action }) => `${by} ${action}`).slice(0, 2)).toEqual([
      "boss@example.com removePerson",
      "boss@example.com savePerson",
    ]);
  });

  it("goes only to a verified address, and then stays with that account", async () => {
    const site = new Site(provider);
    await site.operate("savePerson", { email: "kept@example.com", ...OPERATOR });
    const roleOf = async (account, claims) => {
      provider.claims[account] = claims;
      return (await (await site.signIn(account)).session()).role;
    };
    expect(await roleOf("unverified", { email: "kept@example.com", email_verified: false })).toBeUndefined();
    expect(await roleOf("kelvin", { email: "\u212Aept@example.com" })).toBeUndefined();
    expect(await roleOf("first", { email: "KEPT@example.com" })).toBe("operator");
    expect(await roleOf("second", { email: "kept@example.com" })).toBeUndefined();
    expect(await roleOf("first", { email: "moved@example.com" })).toBe("operator");
    expect((await site.operate("listPeople", {})).people).toMatchObject([
      { issuer: provider.issuer, subject: "first" },
    ]);
  });

  it("goes to the subject that the operator named, whatever the addresses", async () => {
    const site = new Site(provider);
    await site.operate("savePerson", { email: "named@example.com", subject: "1234", ...OPERATOR });
    provider.claims[1234] = { email: undefined, email_verified: undefined };
    expect(await statusOf(await site.signIn("named"))).toBe(403);
    expect(await (await site.signIn("1234")).session()).toMatchObject({ name: "named@example.com", role: "operator" });
  });

  it.each([
    ["savePerson", { email: "boss@example.com", role: "aip", aip: "XX" }, 409, "your own role"],
    ["removePerson", { email: "BOSS@example.com" }, 409, "your own role"],
    ["removePerson", { email: "nobody@example.com" }, 404, "has no role"],
    ["savePerson", { email: "new@example.com", role: "aip" }, 400, 'Give "aip"'],
    ["savePerson", { email: "new@example.com", role: "operator", aip: "XX" }, 400, 'Give "aip"'],
    ["savePerson", { email: "new", role: "operator" }, 400, "email address"],
    ["savePerson", { email: "new@example.com", role: "operator", subject: "boss" }, 409, "already belongs"],
    ["savePerson", { email: "boss@example.com", role: "operator", subject: "new" }, 409, "another account"],
  ])("is not changed by %s %j", async (name, request, status, words) => {
    const site = new Site(provider);
    const { statusCode, json } = await (await site.signIn("boss", OPERATOR)).call(name, request);
    expect([statusCode, json.message]).toEqual([status, expect.stringContaining(words)]);
    expect((await site.operate("listPeople", {})).people).toMatchObject([{ role: "operator", subject: "boss" }]);
  });
});
