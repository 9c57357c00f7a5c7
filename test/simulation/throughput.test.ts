import { describe, expect, it } from "vitest";
import { Caller } from "./cloud/caller.ts";
import { Cloud } from "./cloud/cloud.ts";
import { fileOf, policy } from "./records.ts";

describe("a table that throttles", () => {
  // So few writes a second use up the SDK's retry quota, as shards a hundred times the size do on a new table.
  it("delays batches, and fails no step of them", async () => {
    const cloud = new Cloud({ latency: { s3: 25, dynamo: 5 }, throughput: { reads: 200, writes: 8 } });
    const failures = [];
    cloud.on("invocation", ({ name, error }) => error && failures.push(`${name}: ${error.message}`));
    const policies = Array.from({ length: 400 }, (_, index) => policy(`K${index}`));
    const operator = new Caller(cloud, "operator");
    const sent = ["AA", "BB", "CC", "DD"].map((aip) => operator.submit(fileOf(aip, policies)));
    const batches = await cloud.clock.until(Promise.all(sent));
    expect(failures).toEqual([]);
    expect(batches.map(({ status }) => status)).toEqual(Array(4).fill("accepted"));
    expect(cloud.dynamo.items("entry/")).toHaveLength(1600);
    expect(cloud.meter.throttled).toBeGreaterThan(1600);
    expect(cloud.violations).toEqual([]);
  });
});
