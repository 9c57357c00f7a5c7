import { describe, expect, it } from "vitest";
import { MINUTE } from "../simulation/cloud/clock.ts";
import { claim, fileOf, payment, policy } from "../simulation/records.ts";
import { onService } from "./service.ts";

const POLICIES = 1000;
const keys = (prefix, count) => Array.from({ length: count }, (_, index) => `${prefix}${index}`);
const paying = (key) => payment(key, `${key}Y`, "20");
const touching = (prefix) =>
  fileOf(
    "XX",
    keys(prefix, POLICIES).map((key) => [...policy(key), ...paying(key), ...claim(key, 1, { paid: "9.99" })]),
  );

/** Every table item read and written from the request for a URL to the finished event. Nobody polls. */
async function costOf({ cloud, xx }, file) {
  await cloud.clock.sleep(60 * MINUTE);
  const before = { ...cloud.meter };
  await xx.upload(file);
  await cloud.clock.sleep(60 * MINUTE);
  expect(cloud.announced.at(-1)).toMatchObject({ status: "accepted", records: { accepted: 6 * POLICIES } });
  return { reads: cloud.meter.reads - before.reads, writes: cloud.meter.writes - before.writes };
}

describe("a batch of 1,000 policies with six records each", () => {
  it(
    "takes at most 1.2 reads and 1.2 writes a policy, however much the lane holds",
    onService(async (service) => {
      const { xx } = service;
      const intoEmpty = await costOf(service, touching("K"));
      const intoSmall = await costOf(service, touching("K"));
      await xx.upload(
        fileOf(
          "XX",
          keys("OTHER", 3000).map((key) => policy(key)),
        ),
      );
      for (let batch = 0; batch < 30; batch++) await xx.upload(fileOf("XX", policy("K1")));
      const intoLarge = await costOf(service, touching("K"));
      const ofNewPolicies = await costOf(service, touching("NEW"));

      expect(intoEmpty.reads).toBeLessThan(0.1 * POLICIES);
      for (const { reads, writes } of [intoEmpty, intoSmall, intoLarge, ofNewPolicies]) {
        expect(reads).toBeLessThanOrEqual(1.2 * POLICIES);
        expect(writes).toBeLessThanOrEqual(1.2 * POLICIES);
      }
      expect([intoLarge, ofNewPolicies]).toEqual([intoSmall, intoSmall]);
    }),
  );
});
