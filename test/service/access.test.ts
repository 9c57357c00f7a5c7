import { describe, expect, it } from "vitest";
import { ROUTES } from "../../lib/contract/routes.ts";
import { httpEvent, sessionOf } from "../simulation/cloud/caller.ts";
import { fileOf, policy, YEAR } from "../simulation/records.ts";
import { addressOf, breakRequests, onService } from "./service.ts";

const statusOf = (call) =>
  call.then(
    () => 200,
    ({ status }) => status,
  );

describe("an AIP", () => {
  it(
    "reaches only its own uploads, batches, results and policies",
    onService(async ({ xx, yy }) => {
      const batch = await xx.submit(fileOf("XX", policy("K1")));
      expect(await statusOf(yy.call("getUpload", { uploadId: batch.uploadId }))).toBe(404);
      expect(await statusOf(yy.call("getBatch", addressOf(batch)))).toBe(403);
      for (const [name, request] of [["listBatches"], ["listLanes"], ["getPolicy", { key: "K1" }]]) {
        expect(await statusOf(yy.call(name, { ...request, aip: "XX" }))).toBe(403);
        expect(Object.values(await yy.call(name, request))).toEqual([[]]);
      }
      expect((await yy.call("listBatches", { cursor: `XX/${YEAR}/9` })).batches).toEqual([]);
    }),
  );

  it(
    "cannot send as another, by the request or by the file",
    onService(async ({ yy, operator }) => {
      expect(await statusOf(yy.call("createUpload", { length: 1, aip: "XX" }))).toBe(403);
      expect(await yy.submit(fileOf("XX", policy("K1")))).toMatchObject({ aip: "YY", status: "rejected" });
      expect((await operator.call("listLanes")).lanes).toMatchObject([{ aip: "YY" }]);
    }),
  );

  it(
    "is refused on every route of the operators",
    onService(async ({ xx }) => {
      for (const [name] of Object.entries(ROUTES).filter(([, { access }]) => access === "operator")) {
        expect(await statusOf(xx.call(name)), name).toBe(403);
      }
    }),
  );

  it(
    "learns that its batch failed, and only an operator why",
    onService(async ({ cloud, xx, operator }) => {
      breakRequests(cloud, ({ by, service }) => by === "split" && service === "s3");
      const batch = await xx.submit(fileOf("XX", policy("K1")));
      expect(batch.failure).not.toContain("Broken");
      expect((await operator.call("getBatch", addressOf(batch))).batch.failure).toBe("Error: Broken by the test.");
    }),
  );
});

describe("the API", () => {
  const answer = async (cloud, event) => {
    const { statusCode, body } = await cloud.invoke("api", event);
    return { statusCode, ...JSON.parse(body) };
  };

  it(
    "refuses whoever has not assumed one of its roles",
    onService(async ({ cloud }) => {
      const strangers = [
        undefined,
        "arn:aws:iam::000000000000:user/Winnow-operator",
        "arn:aws:sts::111111111111:assumed-role/Winnow-operator/session",
        "arn:aws:sts::000000000000:assumed-role/Other/Winnow-operator",
      ];
      for (const arn of strangers) expect((await answer(cloud, httpEvent(arn, "listLanes"))).statusCode, arn).toBe(403);
    }),
  );

  it(
    "signs an upload URL for one new key, one length and one use, for a quarter of an hour",
    onService(async ({ xx }) => {
      const { uploadId, url, headers } = await xx.call("createUpload", { length: 42, name: "../other" });
      const { pathname, searchParams } = new URL(url);
      expect(pathname).toBe(`/uploads/uploads/${uploadId}`);
      expect(headers).toEqual({ "content-length": "42", "if-none-match": "*" });
      expect(searchParams.get("X-Amz-SignedHeaders")).toBe("content-length;host;if-none-match");
      expect(searchParams.get("X-Amz-Expires")).toBe("900");
      expect(await xx.call("getUpload", { uploadId })).toEqual({ batch: null });
    }),
  );

  it(
    "says what is wrong with a request",
    onService(async ({ cloud }) => {
      const event = httpEvent(sessionOf("operator"), "createUpload");
      const bodies = {
        "{": "not JSON",
        "[]": "JSON object",
        "{}": "length",
        '{"length": -1}': "length",
        '{"length": 1, "aip": "xx"}': "two capital letters",
        '{"length": 1, "yaer": 2027}': "yaer",
      };
      for (const [body, cause] of Object.entries(bodies)) {
        expect(await answer(cloud, { ...event, body })).toMatchObject({
          statusCode: 400,
          message: expect.stringContaining(cause),
        });
      }
    }),
  );

  it(
    "routes a request that comes by a default route",
    onService(async ({ cloud, xx }) => {
      const batch = await xx.submit(fileOf("XX", policy("K1")));
      const event = {
        ...httpEvent(sessionOf("XX"), "getBatch", addressOf(batch)),
        routeKey: "$default",
        pathParameters: null,
      };
      expect(await answer(cloud, event)).toMatchObject({ statusCode: 200, batch });
      expect(await answer(cloud, { ...event, rawPath: "/nowhere" })).toMatchObject({ statusCode: 404 });
      expect(await answer(cloud, { ...event, rawPath: "/uploads/%E0" })).toMatchObject({ statusCode: 400 });
    }),
  );

  it(
    "keeps the cause of its own fault from the caller",
    onService(async ({ cloud }) => {
      breakRequests(cloud, () => true);
      const reply = await answer(cloud, httpEvent(sessionOf("XX"), "listLanes"));
      expect(reply).toMatchObject({ statusCode: 500, code: "fault", message: expect.not.stringContaining("Broken") });
      expect(cloud.logs.join()).toContain("Broken by the test.");
    }),
  );
});

describe("a Tax ID", () => {
  const file = `XX|${YEAR}|P10|K1|4170023|310|20|900112222\n`;

  it(
    "reaches neither the logs nor the policy route",
    onService(async ({ cloud, xx }) => {
      expect((await xx.submit(file)).status).toBe("accepted");
      expect(JSON.stringify([await xx.call("getPolicy", { key: "K1" }), cloud.logs])).not.toContain("900112222");
    }),
  );

  it(
    "is masked where an unforeseen error quotes it",
    onService(async ({ cloud, operator }) => {
      const error = new Error(`Cannot read ${file}`, { cause: new Error("or 900-11-2222") });
      breakRequests(cloud, ({ by }) => by === "validate", error);
      const batch = await operator.submit(file);
      const run = { ...addressOf(batch), generation: 1, attempt: 1 };
      const thrown = await cloud.invoke("validate", { run, shard: 0 }).catch((each) => each);
      expect(batch.failure).toContain("Cannot read");
      expect(JSON.stringify([batch, cloud.logs, thrown.message, thrown.stack, thrown.cause?.message])).not.toMatch(
        /900-?11-?2222/,
      );
    }),
  );
});
