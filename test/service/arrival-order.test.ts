import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { MINUTE, SECOND } from "../simulation/cloud/clock.ts";
import { fileOf, payment, policy, YEAR } from "../simulation/records.ts";
import { breakRequests, onService } from "./service.ts";

const correction = (aip, dollars) => fileOf(aip, policy("K1"), payment("K1", "Y1", `${dollars}.00`));
const eventOf = (uploadId) => ({
  Records: [
    { messageId: "1", body: JSON.stringify({ Records: [{ s3: { object: { key: `uploads/${uploadId}` } } }] }) },
  ],
});

/** Uploads corrections of $1, $2 and so on, whose events are all lost. */
async function backlog(cloud, caller, count, apart = 0) {
  cloud.odds = { lostEvent: 1 };
  const ids = [];
  for (let dollars = 1; dollars <= count; dollars++) {
    ids.push(await caller.upload(correction(caller.who, dollars), { year: YEAR }));
    await cloud.clock.sleep(apart);
  }
  cloud.odds = {};
  return ids;
}

async function numbered(caller) {
  return (await caller.call("listBatches")).batches.reverse().map(({ uploadId }) => uploadId);
}

describe("a sender's uploads", () => {
  const ways = {
    "the sweep": ({ cloud }) => cloud.invoke("sweep", {}),
    "a replay of all": ({ operator }) => operator.call("replayAll"),
    "the last one's event": ({ cloud }, ids) => cloud.invoke("intake", eventOf(ids.at(-1))),
    "every event at once": ({ cloud }, ids) =>
      Promise.all(ids.toReversed().map((id) => cloud.invoke("intake", eventOf(id)))),
  };

  it.each(Object.keys(ways).flatMap((way) => [10 * MINUTE, 0].map((apart) => [way, apart])))(
    "are applied in the order stored, when taken in by %s, %i ms apart",
    onService(async (service, way, apart) => {
      const { cloud, xx } = service;
      const ids = await backlog(cloud, xx, 12, apart);
      await ways[way](service, ids);
      expect(await numbered(xx)).toEqual(ids);
      await cloud.clock.sleep(5 * MINUTE);
      const [{ records }] = (await xx.call("getPolicy", { key: "K1" })).policies;
      expect(records.find(({ type }) => type === "P12").amount).toBe("12.00");
    }),
  );

  it(
    "go by when they were stored, and wait for no URL that is unused",
    onService(async ({ cloud, xx }) => {
      const content = correction("XX", 1);
      const first = await xx.call("createUpload", { length: content.length });
      const { uploadId } = await xx.submit(correction("XX", 2));
      await cloud.clock.sleep(SECOND);
      xx.put(first, content);
      await cloud.clock.sleep(MINUTE);
      expect(await numbered(xx)).toEqual([uploadId, first.uploadId]);
    }),
  );

  it(
    "keep their order when two land while intake is looking for them",
    onService(async ({ cloud, xx }) => {
      cloud.odds = { lostEvent: 1 };
      const content = correction("XX", 1);
      const targets = [];
      for (let count = 0; count < 3; count++) targets.push(await xx.call("createUpload", { length: content.length }));
      const [first, second, third] = targets;
      const storedAt = cloud.clock.now;
      xx.put(third, content);
      // The first is looked for just before it lands, and the second just after.
      let hasLanded = false;
      cloud.tamper = ({ action, input }, perform) => {
        if (action !== "HeadObject" || input.Key.endsWith(third.uploadId) || hasLanded) return perform();
        try {
          return perform({ ...input, Key: `uploads/${first.uploadId}` });
        } finally {
          hasLanded = true;
          for (const target of [first, second]) xx.put(target, content, storedAt);
        }
      };
      await cloud.invoke("intake", eventOf(third.uploadId));
      expect(await numbered(xx)).toEqual(targets.map(({ uploadId }) => uploadId));
    }),
  );

  it(
    "keep their order if an earlier release awaited them",
    onService(async ({ cloud, xx }) => {
      const ids = await backlog(cloud, xx, 4, MINUTE);
      for (const item of [...cloud.dynamo.items("awaited"), ...cloud.dynamo.items("upload/")]) {
        const dropped = item.pk === "awaited" ? { sender: undefined } : { expiresAt: undefined };
        cloud.dynamo.set(item, { ...item, body: JSON.stringify({ ...JSON.parse(item.body), ...dropped }) });
      }
      await cloud.invoke("intake", eventOf(ids.at(-1)));
      expect(await numbered(xx)).toEqual(ids);
    }),
  );
});

describe("an upload that cannot be read", () => {
  it(
    "holds only its own sender's later ones, and in the end is a batch that an operator can abandon",
    onService(async ({ cloud, xx, yy, operator }) => {
      const ids = await backlog(cloud, xx, 2);
      const others = await backlog(cloud, yy, 1);
      breakRequests(cloud, ({ action, input }) => action === "GetObject" && input.Key.endsWith(ids[0]));
      expect(await operator.call("replayAll")).toMatchObject({ batches: [{ uploadId: others[0] }], waitingUploads: 2 });
      const stuck = [];
      for (let sweeps = 0; sweeps < 7; sweeps++) {
        await cloud.clock.sleep(5 * MINUTE);
        stuck.push((await cloud.invoke("sweep", {})).stuckBatches);
      }
      expect(stuck).toEqual([2, 2, 2, 2, 2, 2, 0]);
      expect(await numbered(xx)).toEqual(ids);
      await cloud.clock.sleep(MINUTE);
      await operator.call("abandonBatch", { aip: "XX", year: YEAR, number: 1, reason: "It cannot be read." });
      await cloud.clock.sleep(MINUTE);
      expect((await xx.call("getUpload", { uploadId: ids[1] })).batch.status).toBe("accepted");
    }),
  );
});

describe("a backlog too long for one invocation", () => {
  it(
    "is taken in by turns, in order, with no function timing out",
    onService(async ({ cloud, xx, operator }) => {
      const ids = await backlog(cloud, xx, 30);
      const timedOut = [];
      cloud.on("invocation", ({ name, error }) => error?.name === "Sandbox.Timedout" && timedOut.push(name));
      cloud.latency = { dynamo: 200, s3: 25 };
      expect((await operator.call("replayAll")).waitingUploads).toBeGreaterThan(0);
      cloud.latency = { dynamo: 1000, s3: 25 };
      expect((await cloud.invoke("sweep", {})).stuckBatches).toBeGreaterThan(0);
      expect(timedOut).toEqual([]);
      cloud.latency = {};
      expect((await cloud.invoke("sweep", {})).stuckBatches).toBe(0);
      expect(await numbered(xx)).toEqual(ids);
    }),
  );
});

describe("a zip of 2,000 files", () => {
  it(
    "is refused after a few reads",
    onService(async ({ cloud, xx }) => {
      const files = Array.from({ length: 2000 }, (_, index) => [`batch-${index}.txt`, Buffer.from("x")]);
      let reads = 0;
      cloud.tamper = ({ by, action }, perform) => {
        if (by === "intake" && action === "GetObject") reads++;
        return perform();
      };
      expect((await xx.submit(zipSync(Object.fromEntries(files), { level: 0 }))).status).toBe("refused");
      expect(reads).toBeLessThan(10);
    }),
  );
});
