import { describe, expect, it } from "vitest";
import { Caller } from "./cloud/caller.ts";
import { Cloud } from "./cloud/cloud.ts";
import { fileOf, policy } from "./records.ts";

describe("a table that throttles", () => {
  // On a new table, twelve batches of 20 shards at once leave each shard some 17 writes a second, as here.
  it("delays batches, and fails no step of them", async () => {
    const cloud = new Cloud({ latency: { s3: 25, dynamo: 5 }, throughput: { reads: 200, writes: 68 } });
    const failures = [];
    cloud.on("invocation", ({ name, error }) => error && failures.push(`${name}: ${error.message}`));
    const policies = Array.from({ length: 1000 }, (_, index) => policy(`K${index}`));
    const operator = new Caller(cloud, "operator");
    const sent = ["AA", "BB", "CC", "DD"].map((aip) => operator.submit(fileOf(aip, policies)));
    const batches = await cloud.clock.until(Promise.all(sent));
    expect(failures).toEqual([]);
    expect(batches.map(({ status }) => status)).toEqual(Array(4).fill("accepted"));
    expect(cloud.dynamo.items("entry/")).toHaveLength(4000);
    expect(cloud.meter.throttled).toBeGreaterThan(4000);
    expect(cloud.violations).toEqual([]);
  });
});
