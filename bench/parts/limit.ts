import { createReadStream } from "node:fs";
import { join } from "node:path";
import { CreateBucketCommand, S3Client } from "@aws-sdk/client-s3";
import { FUNCTIONS } from "../../lib/service/runtime/deployment.ts";
import { S3Store } from "../../lib/storage/s3-store.ts";
import { startServers } from "../../local-stack/servers.ts";
import { type Bench, printTable, ROOT } from "../bench.ts";

/** The stages at twenty times the records (the limit, by default), each in a process of its own, over the local S3 server. */
export async function measure(bench: Bench): Promise<void> {
  const records = bench.records * 20;
  const file = await bench.batch(records);
  const servers = await startServers();
  try {
    const client = new S3Client({ ...servers.clients.s3, forcePathStyle: true });
    await client.send(new CreateBucketCommand({ Bucket: "bench" }));
    await new S3Store(client, "bench").putStream("upload", createReadStream(file, { highWaterMark: 2 ** 20 }));
    const rows: string[][] = [];
    for (const stage of ["split", "validate", "gather", "balance", "report"] as const) {
      const { seconds, megabytes } = await bench.measure([join(ROOT, "bench/stage.ts"), stage], servers.environment);
      const { seconds: timeout, megabytes: size } = FUNCTIONS[stage];
      const name = stage === "validate" || stage === "balance" ? `${stage}, all shards in turn` : stage;
      rows.push([name, seconds.toFixed(0), `${timeout}`, megabytes.toFixed(0), `${size}`]);
    }
    printTable([`${records.toLocaleString("en-US")} records`, "Seconds", "Timeout", "Peak MB", "Lambda MB"], rows);
  } finally {
    await servers.close();
  }
}
