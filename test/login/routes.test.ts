import { createConfig, lintFromString } from "@redocly/openapi-core";
import { Ajv2020 } from "ajv/dist/2020.js";
import { afterAll, describe, expect, it } from "vitest";
import { ROUTES } from "../../lib/contract/routes.ts";
import { openApiDocument } from "../../scripts/openapi/document.ts";
import { httpEvent, sessionOf } from "../simulation/cloud/caller.ts";
import { MINUTE } from "../simulation/cloud/clock.ts";
import { startProvider } from "./provider.ts";
import { Browser, ORIGIN, Site } from "./site.ts";
import { PRIVATE, tour } from "./tour.ts";

const provider = await startProvider();
afterAll(provider.close);
provider.register(ORIGIN, [{ client_id: "winnow" }]);

const site = new Site(provider, { idleMinutes: 600 });
const expired = await site.signIn("idle", { role: "operator" });
await site.wait(599 * MINUTE);
const operator = await site.signIn("boss", { role: "operator" });
const xx = await site.signIn("xx", { role: "aip", aip: "XX" });
const yy = await site.signIn("yy", { role: "aip", aip: "YY" });
const roleless = await site.signIn("stranger");
const removed = await site.signIn("leaver", { role: "operator" });
await site.operate("removePerson", { email: "leaver@example.com" });
// It ends after the last login, which would have deleted it.
await site.wait(MINUTE);
const calls = await tour(operator, xx);

const OWN = { origin: ORIGIN, "x-winnow-console": "1" };
const outcome = ({ statusCode, json }) => `${statusCode} ${json.code}`;

it("has had a reply from every route; add a new one to tour.ts", () => {
  expect(Object.keys(ROUTES).filter((name) => !calls.some((call) => call.name === name))).toEqual([]);
});

describe.each(Object.entries(ROUTES))("%s, through the console", (name, { method, access }) => {
  const requests = calls.filter((call) => call.name === name).map(({ request }) => request);
  const [request = {}] = requests;

  it("refuses no session, an ended one, no role and a foreign page, and changes nothing", async () => {
    const { writes } = site.cloud.meter;
    // A background request does not write even to its session.
    const by = async (browser, headers = OWN) =>
      outcome(await browser.call(name, request, { ...headers, "x-winnow-background": "1" }));
    expect(await by(new Browser(site))).toBe("401 signed-out");
    expect(await by(expired)).toBe("401 signed-out");
    expect(await by(roleless)).toBe("403 forbidden");
    expect(await by(removed)).toBe("403 forbidden");
    for (const origin of ["https://other.example.com", `${ORIGIN}.other.example.com`, "null"]) {
      expect(await by(operator, { ...OWN, origin })).toBe("403 foreign-request");
    }
    if (method !== "GET") {
      expect(await by(operator, { origin: ORIGIN })).toBe("403 foreign-request");
      expect(await by(operator, { "x-winnow-console": "1" })).toBe("403 foreign-request");
    }
    if (access === "operator") expect([await by(xx), await by(yy)]).toEqual(["403 forbidden", "403 forbidden"]);
    expect(site.cloud.meter.writes).toBe(writes);
  });

  it("takes no cookie on its signed route", async () => {
    const event = { ...httpEvent(undefined, name, request), headers: OWN, cookies: [...operator.cookies.values()] };
    expect(outcome(await site.answer(event))).toBe("403 forbidden");
  });

  if (access === "operator") return;

  it("answers an AIP and an operator as it answers their IAM roles", async () => {
    for (const [who, browser] of Object.entries({ XX: xx, YY: yy, operator })) {
      const signed = await site.answer(httpEvent(sessionOf(who), name, request));
      expect(outcome(await browser.call(name, request)), who).toBe(outcome(signed));
    }
  });

  // It holds no AIP's data, though its examples name XX.
  if (name === "getOpenApi") return;

  it("does not tell an AIP an operator's address", async () => {
    for (const asked of requests) expect((await xx.call(name, asked)).body).not.toContain("boss@");
  });

  it("gives one AIP nothing of another's", async () => {
    for (const asked of new Set(requests.flatMap((each) => [each, { ...each, aip: undefined }]))) {
      const { statusCode, body } = await yy.call(name, asked, { ...OWN, "x-winnow-as": "XX" });
      if (asked.aip === "XX") expect(statusCode).toBe(403);
      if (asked.uploadId || asked.taskId) expect(statusCode).toBe(404);
      if (statusCode === 200) expect(body).not.toMatch(new RegExp(`${PRIVATE}|"XX"|XX/2027|XX%2F|xx@`));
      else expect(statusCode).toBeLessThan(500);
    }
  });
});

describe("the OpenAPI document", () => {
  const source = JSON.stringify(openApiDocument());
  // Here no object may have a field that the document leaves out.
  const closed = JSON.parse(source, (_, value) =>
    value?.type === "object" ? { additionalProperties: false, ...value } : value,
  );
  const ajv = new Ajv2020({ strict: false, validateFormats: false });
  ajv.addSchema({ $id: "api", components: closed.components });
  const faults = (schema, value) => {
    const validate = ajv.compile(JSON.parse(JSON.stringify(schema).replaceAll('"#/', '"api#/')));
    return validate(value) ? [] : validate.errors;
  };
  const schemaIn = ({ content }) => content["application/json"].schema;

  it("passes Redocly's strict rules", async () => {
    const problems = await lintFromString({ source, config: await createConfig({ extends: ["recommended-strict"] }) });
    expect(problems.map(({ ruleId, message, location }) => [ruleId, message, location[0].pointer])).toEqual([]);
  });

  it.each(Object.entries(ROUTES))("describes the real requests and replies of %s", (name, { method, path }) => {
    const { operationId, parameters = [], requestBody, responses } = closed.paths[path][method.toLowerCase()];
    expect(operationId).toBe(name);
    for (const { request, reply } of calls.filter((call) => call.name === name)) {
      expect(faults(schemaIn(responses[200]), reply)).toEqual([]);
      const body = JSON.parse(JSON.stringify(request));
      for (const { name: field, required, schema } of parameters) {
        if (required || field in body) expect(faults(schema, body[field])).toEqual([]);
        delete body[field];
      }
      expect(faults(requestBody ? schemaIn(requestBody) : { maxProperties: 0 }, body)).toEqual([]);
    }
  });

  it("describes an error, and would not pass a reply with a field too many, too few or of the wrong type", async () => {
    const { json } = await xx.call("getUpload", { uploadId: "none" });
    expect(faults(schemaIn(closed.components.responses.NotFound), json)).toEqual([]);
    const { batch } = calls.find((call) => call.name === "getBatch").reply;
    for (const change of [{ more: 1 }, { state: undefined }, { state: "lost" }, { year: "2027" }]) {
      expect(faults({ $ref: "#/components/schemas/Batch" }, { ...batch, ...change })).not.toEqual([]);
    }
  });

  it("is what the API serves", () => {
    const { reply } = calls.find((call) => call.name === "getOpenApi");
    expect(reply).toMatchObject({
      openapi: "3.1.0",
      paths: { "/openapi.json": { get: { operationId: "getOpenApi" } } },
    });
  });
});
