import { createReadStream, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { check, readFindings } from "../../lib/index.ts";

const samples = join(import.meta.dirname, "../../events/samples");
const batch = join(samples, "batch-1.txt");
const received = new Date("2026-12-01T15:30:00Z");

test.each([
  ["a path", () => batch],
  ["bytes", () => new Uint8Array(gzipSync(readFileSync(batch)))],
  ["a stream", () => createReadStream(batch, { highWaterMark: 7 })],
  ["a web stream", () => new Response(readFileSync(batch)).body],
])("check takes %s", async (_, input) => {
  const { summary, file } = await check(input(), { received });
  expect(summary.records).toEqual({ sent: 22, accepted: 14, rejected: 7, escrow: 1, unknown: 0 });
  expect((await file("counts.txt")).toString()).toContain("ZZ|9999|I90A|1|20261201 09:30:00.000|P10|4|4|0|4|0\n");
});

test("findings come back typed, the same from the result and from the folder", async () => {
  const out = mkdtempSync(join(tmpdir(), "winnow-test-"));
  onTestFinished(() => rmSync(out, { recursive: true }));
  const findings = await Array.fromAsync((await check(batch, { reference: join(samples, "reference") })).findings());
  expect(findings.map(({ line }) => line)).toEqual([12, 13, 14, 15, 17, 18, 19, 22]);
  expect(findings.at(-1)).toMatchObject({
    recordType: "P12",
    policy: "NE-3001",
    rule: 1200752,
    field: 7,
    received: "$1,200.00",
    expected: "1200.00",
  });
  await check(batch, { out });
  expect(await Array.fromAsync(readFindings(join(out, "findings.csv")))).toEqual(findings);
});

test("a file that is no batch is a result; what cannot be read is an error", async () => {
  expect((await check(new Uint8Array())).summary.refusal.code).toBe("empty-file");
  await expect(check(join(samples, "missing"))).rejects.toMatchObject({ name: "Refusal" });
  await expect(check(createReadStream(batch), { settings: { maxUnpackedBytes: 10 } })).rejects.toMatchObject({
    name: "Refusal",
  });
  await expect(Array.fromAsync(readFindings(batch))).rejects.toMatchObject({ code: "not-findings" });
  await expect(Array.fromAsync(readFindings(join(samples, "missing")))).rejects.toMatchObject({ code: "ENOENT" });
});
