import * as actors from "./actors.ts";
import { auditLanes } from "./auditor.ts";
import { httpEvent, sessionOf } from "./cloud/caller.ts";
import { MINUTE, SECOND } from "./cloud/clock.ts";
import { auditExports } from "./export-auditor.ts";
import { claim, fileOf, payment, policy, YEAR } from "./records.ts";
import { auditReplay, auditSweep } from "./recovery-auditor.ts";

// A situation is played in place of a seed's random work, where that would be too small to need a safeguard. It has no
// faults but its own. To stay small, it makes some requests take as long as the many that each of them stands for.

const LANE_READERS = ["report", "audit", "export-srf"];

export const SITUATIONS = {
  /** More uploads have lost their events than a replay and a sweep can take in, and another lane's execution has died. */
  backlog: {
    async play(world) {
      const { cloud, operator } = world;
      await under(world, { lostEvent: 1 }, () => corrections(world, "XX", 18));
      cloud.delayOf = ({ by, service }) => (by === "api" && service === "dynamo" ? 400 : 0);
      await operator.call("replayAll");
      await cloud.clock.sleep(5 * MINUTE);
      await under(world, { deadExecution: 1 }, () => corrections(world, "YY", 1));
      // The one lane that the sweep must ask Step Functions about stands for many.
      const delays = { dynamo: 1500, DescribeExecution: 45 * SECOND };
      cloud.delayOf = ({ by, service, action }) => (by === "sweep" && (delays[service] ?? delays[action])) || 0;
      await actors.sweep(world);
      auditSweep(world, "YY");
      cloud.delayOf = () => 0;
    },
  },
  /** Intake can never read the first of a sender's two uploads. Another sender has one waiting too. */
  "unreadable upload": {
    async play(world) {
      const { cloud, uploads } = world;
      await under(world, { lostEvent: 1 }, () => corrections(world, "XX", 2).then(() => corrections(world, "YY", 1)));
      const key = `uploads/${uploads[0].uploadId}`;
      cloud.breakRequests(({ by, action, input }) => by !== "split" && action === "GetObject" && input.Key === key);
      for (let sweeps = 0; sweeps < 7; sweeps++) {
        await cloud.clock.sleep(5 * MINUTE);
        await actors.sweep(world);
        auditSweep(world, "YY");
      }
    },
  },
  /** The executions of two lanes have died, and for a time the runs of one of them cannot be read. */
  "unreadable lane": {
    async play(world) {
      const { cloud } = world;
      await under(world, { deadExecution: 1 }, () =>
        Promise.all(["XX", "YY"].map((aip) => corrections(world, aip, 1))),
      );
      const mend = cloud.breakRequests(({ input }) => input.ExpressionAttributeValues?.[":pk"]?.startsWith("runs/XX/"));
      await actors.sweep(world);
      auditSweep(world, "YY");
      // This is one call, since a `Caller` would go on trying for as long as the first lane fails.
      await cloud.invoke("api", httpEvent(sessionOf("operator"), "replayAll")).catch(() => undefined);
      await cloud.clock.sleep(5 * MINUTE);
      auditReplay(world, "YY");
      mend();
    },
  },
  /** A batch has some twenty shards, and each read of their work stands for a thousand or so. */
  "many shards": {
    environment: { WINNOW_SHARD_RECORDS: "6" },
    async play(world) {
      const readsWork = ({ by, action, input }) =>
        ["gather", "report"].includes(by) && action === "GetObject" && input.Bucket === "work";
      world.cloud.delayOf = (request) => (readsWork(request) ? 30 * SECOND : 0);
      await upload(world, "XX", policies(60));
    },
  },
  /** A lane takes six steps to read. Its first batch left no books, so its second must read it, as must the tasks. */
  "large lane": {
    environment: { WINNOW_STEP_ENTRIES: "5" },
    exports: 1,
    async play(world) {
      const { cloud } = world;
      const timeOf = (keys) => keys.length && (200 + 40 * keys.length) * SECOND;
      cloud.delayOf = (request) => (LANE_READERS.includes(request.by) ? timeOf(keysOf(request)) : 0);
      await upload(world, "XX", policies(29), payable("100.00"), payment("K1", "Y1", "-5.00"));
      await cloud.clock.sleep(MINUTE);
      cloud.demand(loseBooks(cloud).size > 0, "The situation found no books to lose.");
      await corrections(world, "XX", 1);
    },
  },
  /** The table has lost an entry of one lane when escrow is exported. It is put back afterwards. */
  "damaged lane": {
    exports: 1,
    async play(world) {
      const { cloud } = world;
      await upload(world, "XX", payable("100.00"));
      await upload(world, "YY", payable("7.00"));
      await cloud.clock.sleep(MINUTE);
      const oracle = await auditLanes(world);
      const [entry] = cloud.dynamo.items("entry/XX/");
      cloud.dynamo.set(entry, undefined);
      await actors.exportEscrow(world);
      await auditExports(world, oracle, `XX/${YEAR}`);
      cloud.dynamo.set(entry, entry);
    },
  },
};

const policies = (count) => Array.from({ length: count }, (_, index) => policy(`M${index}`));
const payable = (paid) => [...policy("K1"), ...claim("K1", 1, { paid })];

function upload(world, aip, ...records) {
  return actors.send(world, aip, { year: YEAR, content: fileOf(aip, ...records) });
}

/** Uploads corrections of one payment, to $1, $2 and so on, a few seconds apart. */
async function corrections(world, aip, count) {
  for (let dollars = 1; dollars <= count; dollars++) {
    await upload(world, aip, policy("K1"), payment("K1", "Y1", `${dollars}.00`));
    await world.cloud.clock.sleep(10 * SECOND);
  }
}

async function under({ cloud }, odds, act) {
  cloud.odds = odds;
  await act();
  cloud.odds = {};
}

/** Returns the keys that a BatchGetItem asks for, and none for any other request. */
export function keysOf({ input }) {
  return Object.values(input.RequestItems ?? {}).flatMap(({ Keys = [] }) => Keys);
}

/** Leaves the results as the first release did, which kept no books. Returns the text of each object that it took. */
export function loseBooks({ s3 }) {
  const lost = [...s3.objects].filter(([name]) => /^data\/results\/.*\/(books\.json|outstanding\.jsonl)$/.test(name));
  for (const [name] of lost) s3.objects.delete(name);
  return new Map(lost.map(([name, { bytes }]) => [name, bytes.toString()]));
}
