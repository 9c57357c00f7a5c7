// Runs one stage of the batch in the local bucket "bench", through the AWS SDK as its Lambda does, but with no ledger.
import { S3Client } from "@aws-sdk/client-s3";
import { DEFAULT_SETTINGS } from "../lib/core/settings.ts";
import type { ByteSource } from "../lib/input/input.ts";
import { NO_TABLES } from "../lib/lookups/tables.ts";
import { checkJob } from "../lib/pipeline/check.ts";
import { gather } from "../lib/pipeline/gather.ts";
import { report } from "../lib/pipeline/report.ts";
import { SHARD_STAGES, type ShardStage } from "../lib/pipeline/run-stages.ts";
import { split } from "../lib/pipeline/split.ts";
import { getJson, putJson } from "../lib/storage/object-store.ts";
import { S3Store } from "../lib/storage/s3-store.ts";
import { RECEIVED } from "./bench.ts";

const endpoint = process.env.AWS_ENDPOINT_URL;
if (endpoint === undefined) throw new Error("Run this through `npm run bench -- limit`.");
const store = new S3Store(new S3Client({ endpoint, forcePathStyle: true }), "bench");
const source: ByteSource = {
  size: await store.size("upload"),
  read: (start, end) => store.get("upload", { start, end }),
};
const job = {
  ...(await checkJob(source, { receivedAt: RECEIVED.iso, reference: null, settings: DEFAULT_SETTINGS })),
  keepVerdicts: true,
};
const ports = { work: store, results: store, tables: NO_TABLES, ledger: undefined };

const stage = process.argv[2];
if (stage === "split") await putJson(store, "shards", await split(job, ports, { source, fromAgency: false }));
else if (stage === "gather") await putJson(store, "shards", await gather(job, ports));
else if (stage === "report") {
  const { refusal } = (await report(job, ports)).summary;
  if (refusal !== undefined) throw new Error(refusal.message);
} else {
  const { shards } = await getJson<{ shards: number }>(store, "shards");
  for (let shard = 0; shard < shards; shard++) await SHARD_STAGES[stage as ShardStage](job, ports, shard);
}
