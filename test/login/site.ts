import { ROUTES } from "../../lib/contract/routes.ts";
import { Caller, httpEvent } from "../simulation/cloud/caller.ts";
import { Cloud } from "../simulation/cloud/cloud.ts";

export const ORIGIN = "https://winnow.example.com";

/** The real handlers on the simulated cloud, with the console on. Time passes only while a request is made. */
export class Site {
  constructor(provider, login = {}, environment = {}) {
    this.provider = provider;
    const WINNOW_LOGIN = JSON.stringify({ issuer: provider.issuer, clientId: "winnow", ...login });
    this.cloud = new Cloud({ environment: { WINNOW_CONSOLE_ORIGIN: ORIGIN, WINNOW_LOGIN, ...environment } });
  }

  /** Calls a signed route as an operator. */
  operate(name, request) {
    return this.cloud.clock.until(new Caller(this.cloud, "operator").call(name, request));
  }

  wait(milliseconds) {
    return this.cloud.clock.until(this.cloud.clock.sleep(milliseconds));
  }

  async answer(event) {
    const reply = await this.cloud.clock.until(this.cloud.invoke("api", event));
    const isJson = reply.headers["content-type"] === "application/json" && !reply.isBase64Encoded;
    return { ...reply, json: isJson ? JSON.parse(reply.body) : undefined };
  }

  /** Gives ACCOUNT@example.com the role, if one is given, and signs that account in. */
  async signIn(account, role = undefined) {
    if (role) await this.operate("savePerson", { email: `${account}@example.com`, ...role });
    const browser = new Browser(this);
    await browser.signIn(account);
    return browser;
  }
}

/** Keeps cookies, and sends what API Gateway would hand to the function on the console's routes. */
export class Browser {
  cookies = new Map();

  constructor(site) {
    this.site = site;
  }

  /** It sends the headers that the console's page would, unless given others. */
  async request(method, path, { headers = undefined, body = undefined } = {}) {
    const [rawPath, rawQueryString = ""] = path.split("?");
    const reply = await this.site.answer({
      routeKey: "ANY /console/{proxy+}",
      rawPath,
      rawQueryString,
      queryStringParameters: Object.fromEntries(new URLSearchParams(rawQueryString)),
      pathParameters: { proxy: rawPath.slice("/console/".length) },
      headers: headers ?? (method === "GET" ? {} : { origin: ORIGIN, "x-winnow-console": "1" }),
      cookies: [...this.cookies.values()],
      body,
      requestContext: { http: { method } },
    });
    for (const cookie of reply.cookies ?? []) {
      const [name] = cookie.split("=");
      if (cookie.endsWith("Max-Age=0")) this.cookies.delete(name);
      else this.cookies.set(name, cookie.split(";")[0]);
    }
    return reply;
  }

  call(name, request = {}, headers = undefined) {
    const { rawPath, queryStringParameters, body } = httpEvent(undefined, name, request);
    const path = `/console/api${rawPath}?${new URLSearchParams(queryStringParameters)}`;
    return this.request(ROUTES[name].method, path, { headers, body });
  }

  async session() {
    return (await this.request("GET", "/console/api/session")).json;
  }

  /** Returns the path and query of the callback, which is still to be visited. */
  async visitProvider(account, query = "") {
    const { headers } = await this.request("GET", `/console/login${query}`);
    const { pathname, search } = await this.site.provider.authorize(headers.location, account);
    return pathname + search;
  }

  async signIn(account, query = "") {
    return this.request("GET", await this.visitProvider(account, query));
  }
}
