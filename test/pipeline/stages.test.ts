import { expect, test } from "vitest";
import { DEFAULT_SETTINGS } from "../../lib/core/settings.ts";
import { FORMAT_NAMES, loadFormat } from "../../lib/formats/index.ts";
import { RETURNED_FILES } from "../../lib/formats/returned-files.ts";
import { bufferSource } from "../../lib/input/open.ts";
import { NO_TABLES } from "../../lib/lookups/tables.ts";
import { balance } from "../../lib/pipeline/balance.ts";
import { checkJob } from "../../lib/pipeline/check.ts";
import { gather } from "../../lib/pipeline/gather.ts";
import { report } from "../../lib/pipeline/report.ts";
import { runStages } from "../../lib/pipeline/run-stages.ts";
import { validate } from "../../lib/pipeline/validate.ts";
import { MemoryStore } from "../../lib/storage/memory-store.ts";
import { getJson, putJson } from "../../lib/storage/object-store.ts";
import { claim, p10, p12, policy } from "../pass/records.ts";
import { judge, RECEIVED } from "../support/lanes.ts";

const policies = (count, options) =>
  Array.from({ length: count }, (_, index) => [
    ...policy(`K${index}`),
    ...claim({ key: `K${index}`, ...options }),
  ]).flat();

async function run(lines) {
  const source = bufferSource(Buffer.from(lines.join("\n")));
  const job = await checkJob(source, {
    receivedAt: RECEIVED,
    reference: null,
    settings: { ...DEFAULT_SETTINGS, shardRecords: 10 },
  });
  const ports = { work: new MemoryStore(), results: new MemoryStore(), tables: NO_TABLES, ledger: undefined };
  await runStages(job, ports, { source, fromAgency: true });
  return { job, ports };
}

test("a missing shard fails the report, and never reads as no errors", async () => {
  const { job, ports } = await run(policies(10));
  for (const key of ["tally-2", "output-2-0"]) {
    const work = new MemoryStore();
    for (const [name, bytes] of ports.work.objects) if (name !== key) await work.put(name, bytes);
    const results = new MemoryStore();
    await expect(report(job, { ...ports, work, results })).rejects.toThrow(key);
    expect(results.objects.has("summary.json")).toBe(false);
  }
});

test("a second run writes the same bytes at every step", async () => {
  const lines = [...policies(10, { mc: 5 }), p10({ 4: "K1" }), "noise"];
  const [first, second] = [await run(lines), await run(lines)];
  expect(second.ports.work.objects).toEqual(first.ports.work.objects);
  expect(second.ports.results.objects).toEqual(first.ports.results.objects);
});

test.each([
  [{ maxRecords: 14 }, "too-many-records", "14 records (WINNOW_MAX_RECORDS) at line 15"],
  [{ maxPolicyRecords: 4 }, "policy-too-large", "4 records (WINNOW_MAX_POLICY_RECORDS)"],
])("a file past %j is refused, and nothing of it is stored", async (settings, code, words) => {
  const { summary, changes } = await judge(policies(3), { settings });
  expect(summary).toMatchObject({
    status: "refused",
    refusal: { code, message: expect.stringContaining(words) },
    records: { sent: 0 },
  });
  expect(changes.size).toBe(0);
});

test("a file at its limits is taken", async () => {
  expect((await judge(policies(3), { settings: { maxRecords: 15, maxPolicyRecords: 5 } })).summary.status).toBe(
    "accepted",
  );
});

test("an MC group too large to settle in memory is refused", async () => {
  const { summary, changes } = await judge(policies(6, { mc: 5 }), { settings: { maxPolicyRecords: 5 } });
  expect(summary.refusal.code).toBe("linked-policies-too-large");
  expect(changes.size).toBe(0);
});

test("records with no policy key do not count as one policy", async () => {
  const { summary } = await judge(Array(20).fill(p12({ 4: "" })), { settings: { maxPolicyRecords: 5 } });
  expect(summary).toMatchObject({ status: "rejected", records: { rejected: 20 } });
});

test("totals and exceptions are exact however many findings there are", async () => {
  const { summary, lines } = await judge(policies(500, { amount: "0.001" }), { settings: { shardRecords: 700 } });
  expect(summary.findings.errors).toBe(1500);
  expect(lines("exceptions.txt")).toHaveLength(1500);
  expect(summary.findings.first.map(({ line }) => line)).toEqual([4, 5, 9, 10, 14, 15, 19, 20, 24, 25]);
});

test("a run that another release split is not misread: each later stage asks for a replay", async () => {
  const { job, ports } = await run(policies(3));
  await putJson(ports.work, "plan", { ...(await getJson(ports.work, "plan")), version: 1 });
  for (const stage of [validate, gather, balance, report])
    await expect(stage(job, ports, 0)).rejects.toThrow("Replay it.");
});

test("the list of returned files is that of the formats", async () => {
  const files = (await Promise.all(FORMAT_NAMES.map(loadFormat))).flatMap((format) => format.files);
  expect(new Set(RETURNED_FILES)).toEqual(new Set(files));
});
