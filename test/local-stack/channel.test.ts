import { randomBytes } from "node:crypto";
import { readdirSync } from "node:fs";
import { MessageChannel } from "node:worker_threads";
import { PutObjectCommand, S3Client } from "@aws-sdk/client-s3";
import { afterAll, describe, expect, it } from "vitest";
import { S3Store } from "../../lib/storage/s3-store.ts";
import { serveChannel } from "../../local-stack/channel.ts";
import { localClients } from "../../local-stack/function-clients.ts";
import { startServers } from "../../local-stack/servers.ts";

const MIB = 1024 ** 2;
const servers = await startServers();
const { port1, port2 } = new MessageChannel();
const answered = [];
serveChannel(port1, async (request) => {
  const reply = await servers.answer(request);
  if (reply !== undefined) answered.push(request.query["x-id"]);
  return reply;
});
const { drafts } = servers.s3.store.files;
const { s3 } = localClients({ environment: servers.environment, drafts }, port2);
servers.s3.store.createBucket("bucket");
const [byChannel, byHttp] = [s3, new S3Client(servers.clients.s3)].map((client) => new S3Store(client, "bucket"));
afterAll(async () => {
  port1.close();
  await servers.close();
});

describe("a function's requests to the local S3", () => {
  it.each([0, 5, 64 * 1024, 64 * 1024 + 1, 8 * MIB, 17 * MIB])("store and read %i bytes as HTTP does", async (size) => {
    const bytes = randomBytes(size + 3).subarray(3);
    const key = `a b/é+${size}`;
    answered.length = 0;
    await byChannel.put(key, bytes);
    expect((await byHttp.get(key)).equals(bytes)).toBe(true);
    expect((await byChannel.get(key)).equals(bytes)).toBe(true);
    expect(answered).toEqual([...(size > 8 * MIB ? Array(3).fill("UploadPart") : ["PutObject"]), "GetObject"]);
  });

  it.each([1, 16 * 1024 + 1, 3 * MIB, 8 * MIB, 9 * MIB])(
    "store a stream of reused chunks of %i bytes",
    async (size) => {
      const bytes = randomBytes(size * 3);
      async function* chunks() {
        const room = Buffer.alloc(size);
        for (let start = 0; start < bytes.length; start += size) yield room.fill(bytes.subarray(start, start + size));
      }
      await byChannel.putStream("streamed", chunks());
      expect((await byHttp.get("streamed")).equals(bytes)).toBe(true);
    },
  );

  it("read a range", async () => {
    await byHttp.put("letters", "abcdefgh");
    expect(String(await byChannel.get("letters", { start: 2, end: 5 }))).toBe("cde");
  });

  it("get S3's own errors, and leave no draft", async () => {
    await expect(byChannel.get("none")).rejects.toMatchObject({ name: "MissingObject" });
    await byHttp.put("taken", "first");
    const again = new PutObjectCommand({ Bucket: "bucket", Key: "taken", Body: randomBytes(MIB), IfNoneMatch: "*" });
    await expect(s3.send(again)).rejects.toMatchObject({ name: "PreconditionFailed" });
    expect(String(await byChannel.get("taken"))).toBe("first");
    expect(readdirSync(drafts)).toEqual([]);
  });
});
