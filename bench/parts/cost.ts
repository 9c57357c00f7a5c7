import { readFileSync } from "node:fs";
import { FUNCTIONS } from "../../lib/service/runtime/deployment.ts";
import { type Bench, printTable } from "../bench.ts";
import { type Item, type Reply, type Request, startCloud } from "../simulated.ts";

/** US East (N. Virginia) list prices of 2025, in dollars. An estimate is no ledger, so these may be floats. */
const PRICES = {
  write: 0.625e-6,
  read: 0.125e-6,
  s3Write: 5e-6,
  s3Read: 0.4e-6,
  transition: 25e-6,
  gigabyteSecond: 13.3334e-6,
  gigabyteMonth: 0.25,
};
/** Assumed waits in seconds, as the simulation has none worth billing: each request's latency over the number in flight. */
const WAITS = { dynamo: 0.01 / 16, s3: 0.05 };
const HOUR = 3_600_000;

function bytesOf(item: Item): number {
  const sizeOf = (value: unknown): number =>
    value instanceof Uint8Array
      ? value.length
      : Buffer.byteLength(typeof value === "string" ? value : (JSON.stringify(value) ?? ""));
  return Object.entries(item).reduce((sum, [name, value]) => sum + name.length + sizeOf(value), 0);
}

class Meter {
  dynamoRequests = 0;
  itemsWritten = 0;
  writeUnits = 0;
  bytesWritten = 0;
  reads = 0;
  readUnits = 0;
  s3Writes = 0;
  s3Reads = 0;
  /** Each execution has its start, its end, two Maps and a Choice beside its Tasks. */
  transitions = 5;

  request({ service, action, input }: Request, reply: Reply): void {
    if (service === "s3") this[action === "GetObject" || action === "HeadObject" ? "s3Reads" : "s3Writes"]++;
    if (service !== "dynamo") return;
    this.dynamoRequests++;
    if (action === "GetItem" || action === "Query") {
      this.read(reply.Items ?? [reply.Item ?? {}]);
      return;
    }
    if (action === "BatchGetItem") {
      for (const item of Object.values(reply.Responses ?? {}).flat()) this.read([item]);
      return;
    }
    const batch = Object.values(input.RequestItems ?? {})[0];
    for (const item of batch?.map(({ PutRequest }) => PutRequest.Item) ?? [input.Item ?? {}]) {
      this.itemsWritten++;
      this.bytesWritten += bytesOf(item);
      this.writeUnits += Math.max(1, Math.ceil(bytesOf(item) / 1024));
    }
  }

  private read(items: readonly Item[]): void {
    this.reads++;
    this.readUnits += Math.max(1, Math.ceil(items.reduce((sum, item) => sum + bytesOf(item), 0) / 4096));
  }

  /** A shard is a Map iteration and a child execution with one Task. */
  invocation(name: string): void {
    if (name !== "api" && name !== "intake") this.transitions += name === "validate" || name === "balance" ? 4 : 1;
  }
}

/** Counts what the real handlers ask of AWS for a batch whose policies are all in the ledger already, and prices it. */
export async function measure(bench: Bench): Promise<void> {
  const { cloud, operator: sender } = await startCloud();
  const content = readFileSync(await bench.batch(bench.records));
  const send = (): Promise<void> => cloud.clock.until(sender.upload(content).then(() => cloud.clock.sleep(HOUR)));
  await send();

  const meter = new Meter();
  cloud.tamper = (request, perform) => {
    const reply = perform();
    meter.request(request, reply);
    return reply;
  };
  const invoke = cloud.invoke.bind(cloud);
  cloud.invoke = (name, event) => {
    meter.invocation(name);
    return invoke(name, event);
  };
  const before = process.cpuUsage();
  await send();
  if (cloud.announced.length !== 2) throw new Error("The simulated batches did not finish.");
  const cpu = process.cpuUsage(before).user / 1e6;
  const waited = meter.dynamoRequests * WAITS.dynamo + (meter.s3Reads + meter.s3Writes) * WAITS.s3;

  const lines: [string, number, number][] = [
    ["DynamoDB write units", meter.writeUnits, PRICES.write],
    ["DynamoDB read units", meter.readUnits, PRICES.read],
    ["S3 writes", meter.s3Writes, PRICES.s3Write],
    ["S3 reads", meter.s3Reads, PRICES.s3Read],
    ["State transitions", meter.transitions, PRICES.transition],
    ["Lambda GB-seconds", Math.round(((cpu + waited) * FUNCTIONS.balance.megabytes) / 1024), PRICES.gigabyteSecond],
  ];
  const policies = content.toString("latin1").split("|P10|").length - 1;
  const total = lines.reduce((sum, [, count, price]) => sum + count * price, 0);
  printTable(
    [
      `${bench.records.toLocaleString("en-US")} records, ${policies.toLocaleString("en-US")} policies`,
      "Count",
      "Dollars",
    ],
    [
      ...lines.map(([name, count, price]) => [name, count.toLocaleString("en-US"), (count * price).toFixed(4)]),
      ["Estimated total", "", total.toFixed(2)],
    ],
  );
  const stored = meter.bytesWritten / 2 ** 30;
  console.log(
    `\nFor each policy: ${(meter.itemsWritten / policies).toFixed(3)} item writes, ${(meter.reads / policies).toFixed(3)} reads.`,
  );
  console.log(
    `${meter.dynamoRequests} DynamoDB requests. The table grows by ${(stored * 1024).toFixed(0)} MiB, or $${(stored * PRICES.gigabyteMonth).toFixed(3)} a month.`,
  );
}
