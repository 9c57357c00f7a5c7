import { S3Client } from "@aws-sdk/client-s3";
import { describe, expect, it, onTestFinished } from "vitest";
import { CLIENT_OPTIONS } from "../../lib/service/aws/client-options.ts";
import { isPassing } from "../../lib/storage/passing-faults.ts";
import { S3Store } from "../../lib/storage/s3-store.ts";
import { listenOnLoopback } from "../../local-stack/loopback.ts";
import { MINUTE } from "../simulation/cloud/clock.ts";
import { CORN, commodityTable, fileOf, policy } from "../simulation/records.ts";
import { metricsOf, onService } from "./service.ts";

describe("an outage of a quarter of an hour", () => {
  it.each(
    ["dynamo", "s3", "events", "lambda"].flatMap((service) => [false, true].map((isSilent) => [service, isSilent])),
  )(
    "of %s (silent: %s) delays a running batch, and needs no operator",
    onService(async ({ cloud, xx }, service, isSilent) => {
      const split = new Promise((resolve) => cloud.on("invocation", ({ name }) => name === "split" && resolve()));
      const uploadId = await xx.upload(fileOf("XX", policy("K1")));
      await split;
      await cloud.beginOutage(service, 15 * MINUTE, { isSilent });
      expect(cloud.announced).toEqual([]);
      await cloud.clock.sleep(5 * MINUTE);
      expect((await xx.call("getUpload", { uploadId })).batch).toMatchObject({ status: "accepted", attempt: 1 });
      expect([cloud.announced.length, metricsOf(cloud, "BatchFailures")]).toEqual([1, []]);
    }),
  );
});

describe("an event that EventBridge keeps failing to take", () => {
  it(
    "is sent in the end, and fails no batch",
    onService(async ({ cloud, xx }) => {
      let failures = 8;
      const failed = { FailedEntryCount: 1, Entries: [{ ErrorCode: "InternalFailure" }] };
      cloud.tamper = ({ action }, perform) => (action === "PutEvents" && failures-- > 0 ? failed : perform());
      await xx.upload(fileOf("XX", policy("K1")));
      await cloud.clock.sleep(15 * MINUTE);
      expect([cloud.announced.length, metricsOf(cloud, "BatchFailures")]).toEqual([1, []]);
    }),
  );
});

describe("the real S3 client, with the service's options", () => {
  const whole = (response) => response.end("whole");
  const half = (then) => (response) =>
    response.writeHead(200, { "content-length": 5 }).write("wh", () => then(response));

  async function storeAnswering(...answers) {
    const server = await listenOnLoopback(async (_, response) =>
      (answers.length > 1 ? answers.shift() : answers[0])(response),
    );
    const client = new S3Client({
      maxAttempts: 2,
      requestHandler: { ...CLIENT_OPTIONS.s3.requestHandler, socketTimeout: 500 },
      endpoint: server.url,
      forcePathStyle: true,
      region: "us-east-1",
      credentials: { accessKeyId: "local", secretAccessKey: "local" },
    });
    onTestFinished(() => {
      client.destroy();
      return server.close();
    });
    return new S3Store(client, "data");
  }

  it.each([
    ["a server that stays silent", () => undefined],
    ["a body that is reset", half((response) => response.destroy())],
    ["a body that stops", half(() => undefined)],
  ])("asks again after %s", async (_, fault) => {
    expect(String(await (await storeAnswering(fault, whole)).get("key"))).toBe("whole");
  });

  it.each([
    [503, true],
    [403, false],
  ])("gives an error for status %i of which isPassing is %s", async (status, passes) => {
    const store = await storeAnswering((response) => response.writeHead(status).end());
    expect(await store.get("key").catch(isPassing)).toBe(passes);
  });
});

describe("an upload URL", () => {
  it(
    "lasts an hour at most",
    onService(
      async ({ xx }) => {
        const { url } = await xx.call("createUpload", { length: 1 });
        expect(new URL(url).searchParams.get("X-Amz-Expires")).toBe("3600");
      },
      { WINNOW_UPLOAD_URL_SECONDS: "864000" },
    ),
  );

  it(
    "of a reference load is renewed for the same files, until the load starts",
    onService(async ({ cloud, operator }) => {
      const [[name, content]] = Object.entries(commodityTable(CORN));
      const files = [{ name, length: content.length }];
      const { taskId } = await operator.call("createReferenceLoad", { files });
      await cloud.clock.sleep(60 * MINUTE);
      const renew = (asked) => operator.call("createReferenceLoad", { files: asked, taskId });
      await expect(renew([{ name: "other.txt", length: 1 }])).rejects.toMatchObject({ status: 409 });
      const [target] = (await renew(files)).uploads;
      expect(Date.parse(target.expiresAt)).toBeGreaterThan(cloud.clock.now);
      operator.put(target, content);
      expect((await operator.task("startReferenceLoad", { taskId })).state).toBe("done");
      await expect(renew(files)).rejects.toMatchObject({ status: 409 });
    }),
  );
});
