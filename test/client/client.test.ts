import { createHash, createHmac } from "node:crypto";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { describe, expect, it, onTestFinished } from "vitest";
import { loadReference, submit, WinnowClient, waitForBatch } from "../../lib/client/index.ts";
import { download, upload } from "../../lib/client/transfers.ts";
import { bufferSource } from "../../lib/input/source.ts";
import { listenOnLoopback, sendJson } from "../../local-stack/loopback.ts";

/** A server that gives these answers in turn, and keeps what it was asked. */
async function serverAnswering(...answers) {
  const seen = [];
  const server = await listenOnLoopback(async (request, response) => {
    seen.push({ line: `${request.method} ${request.url}`, headers: request.headers, body: await text(request) });
    const answer = answers[Math.min(seen.length, answers.length) - 1];
    if (typeof answer === "function") answer(response);
    else sendJson(response, ...answer);
  });
  onTestFinished(server.close);
  return { seen, endpoint: server.url, client: new WinnowClient({ endpoint: server.url }) };
}

describe("the client", () => {
  it("puts a request's fields in the path, then in the query of a GET or the body of a POST", async () => {
    const { seen, client } = await serverAnswering([200, {}]);
    await client.call("getPolicy", { key: "A/1 +&", year: 2027, aip: undefined });
    await client.call("abandonBatch", { aip: "XX", year: 2027, number: 3, reason: "why" });
    expect(seen).toMatchObject([
      { line: "GET /policies?key=A%2F1%20%2B%26&year=2027", body: "" },
      { line: "POST /batches/XX/2027/3/abandon", body: '{"reason":"why"}' },
    ]);
  });

  it("sends no AWS credentials to a local stack", async () => {
    const { seen, client } = await serverAnswering([200, {}]);
    await client.call("listLanes", {});
    expect(seen[0].headers.authorization).toBeUndefined();
  });

  it("signs as Signature Version 4 lays down", async () => {
    const { seen, endpoint } = await serverAnswering([200, {}]);
    const credentials = async () => ({ accessKeyId: "KEY", secretAccessKey: "secret", sessionToken: "token" });
    await new WinnowClient({ endpoint, credentials, region: "us-east-2" }).call("getPolicy", {
      year: 2027,
      key: "A 1",
    });

    const [{ headers }] = seen;
    const sha256 = (data) => createHash("sha256").update(data).digest("hex");
    const scope = `${headers["x-amz-date"].slice(0, 8)}/us-east-2/execute-api/aws4_request`;
    const names = ["host", "x-amz-content-sha256", "x-amz-date", "x-amz-security-token"];
    const lines = names.map((name) => `${name}:${headers[name]}\n`).join("");
    const canonical = `GET\n/policies\nkey=A%201&year=2027\n${lines}\n${names.join(";")}\n${sha256("")}`;
    const steps = [...scope.split("/"), `AWS4-HMAC-SHA256\n${headers["x-amz-date"]}\n${scope}\n${sha256(canonical)}`];
    const signature = steps.reduce((key, data) => createHmac("sha256", key).update(data).digest(), "AWS4secret");
    expect(headers.authorization).toBe(
      `AWS4-HMAC-SHA256 Credential=KEY/${scope}, SignedHeaders=${names.join(";")}, Signature=${signature.toString("hex")}`,
    );
  });

  it("says how to get credentials when there are none, and sends nothing", async () => {
    const { seen, endpoint } = await serverAnswering([200, {}]);
    const client = new WinnowClient({ endpoint, credentials: () => Promise.reject(new Error("expired")) });
    await expect(client.call("listLanes", {})).rejects.toMatchObject({ name: "Refusal", code: "no-credentials" });
    expect(seen).toEqual([]);
  });

  it("tries again after throttling, a fault or a dropped connection", async () => {
    const { client } = await serverAnswering([429, {}], [503, {}], (response) => response.destroy(), [
      200,
      { lanes: [] },
    ]);
    expect(await client.call("listLanes", {})).toEqual({ lanes: [] });
  });

  it.each([
    [409, { code: "not-failed", message: "It is finished." }, "not-failed"],
    [403, { message: "Forbidden" }, "forbidden"],
    [200, "some other site", "bad-endpoint"],
  ])("turns %i %j into a refusal, and does not ask again", async (status, body, code) => {
    const { seen, client } = await serverAnswering([status, body]);
    await expect(client.call("listLanes", {})).rejects.toMatchObject({ name: "Refusal", code });
    expect(seen).toHaveLength(1);
  });

  it.each(["example.com", "http://example.com", "ftp://127.0.0.1"])("refuses the endpoint %s", (endpoint) => {
    expect(() => new WinnowClient({ endpoint })).toThrow("must be an https:// URL");
  });
});

describe("a wait for a batch", () => {
  const address = { aip: "XX", year: 2027, number: 1 };

  it("outlasts more faults than one call does", async () => {
    const { client } = await serverAnswering(...Array(5).fill([503, {}]), [200, { batch: { state: "finished" } }]);
    expect(await waitForBatch(client, address)).toEqual({ state: "finished" });
  });

  it("does not pause once it has been told to ask again, even while it was asking", async () => {
    const { client } = await serverAnswering([200, {}]);
    let asked = 0;
    const ask = async () => {
      client.askAgain();
      return ++asked === 10_000 ? "ended" : undefined;
    };
    expect(await client.poll(ask)).toBe("ended");
  });

  it("ends when the service has not answered for `outageSeconds`", async () => {
    const { endpoint } = await serverAnswering([503, {}]);
    const waiting = waitForBatch(new WinnowClient({ endpoint, outageSeconds: 1 }), address);
    await expect(waiting).rejects.toMatchObject({ name: "ServiceFault" });
  });
});

describe("a reference load", () => {
  it("asks for fresh URLs when its own are about to expire", async () => {
    const storage = await serverAnswering([200, {}]);
    const load = (path, minutes) => {
      const expiresAt = new Date(Date.now() + minutes * 60_000).toISOString();
      return [200, { taskId: "t", uploads: [{ url: `${storage.endpoint}/${path}`, headers: {}, expiresAt }] }];
    };
    const done = [200, { taskId: "t", state: "done", result: { notices: [] } }];
    const { client, seen } = await serverAnswering(load("old", 1), load("fresh", 15), done);
    const source = bufferSource(Buffer.from("Commodity Code\n0041\n"));
    await loadReference(client, [{ name: "2027_A00420_Commodity_YTD.txt", source }]);
    expect(JSON.parse(seen[1].body).taskId).toBe("t");
    expect(storage.seen.map(({ line }) => line)).toEqual(["PUT /fresh"]);
  });
});

describe("an upload", () => {
  const source = { size: 5, read: async () => Buffer.from("hello") };

  it("is done when its answer was lost and the next try finds the file there", async () => {
    const { seen, endpoint } = await serverAnswering((response) => response.destroy(), [412, {}]);
    await upload({ url: endpoint, headers: { "if-none-match": "*" } }, source);
    expect(seen.map(({ body, headers }) => body + headers["if-none-match"])).toEqual(["hello*", "hello*"]);
  });

  it("fails when the URL had been used before", async () => {
    const { endpoint } = await serverAnswering([412, {}]);
    await expect(upload({ url: endpoint, headers: {} }, source)).rejects.toThrow("status 412");
  });

  it("is not to be sent again when only the wait for its batch breaks off", async () => {
    const storage = await serverAnswering([200, {}]);
    const target = { uploadId: "u-1", url: storage.endpoint, headers: {} };
    const { client } = await serverAnswering([200, target], [403, { message: "The token has expired" }]);
    await expect(submit(client, source)).rejects.toThrow(/token has expired.*upload u-1, so do not send it again/);
  });

  it("is refused when the file shrinks under it", async () => {
    const { endpoint } = await serverAnswering([200, {}]);
    await expect(upload({ url: endpoint, headers: {} }, { ...source, size: 9 })).rejects.toThrow("The file changed");
  });
});

it("downloads a file again when it is cut short, and only into the folder given", async () => {
  const folder = mkdtempSync(join(tmpdir(), "winnow-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const cut = (response) => response.writeHead(200, { "content-length": 5 }).write("he", () => response.destroy());
  const { endpoint } = await serverAnswering(cut, (response) => response.end("hello"));
  await download([{ name: "../a.txt", url: endpoint }], join(folder, "out"));
  expect(readdirSync(folder, { recursive: true })).toEqual(["out", join("out", "a.txt")]);
  expect(readFileSync(join(folder, "out/a.txt"), "utf8")).toBe("hello");
});
