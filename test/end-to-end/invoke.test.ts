import { describe, expect, it } from "vitest";
import { FUNCTIONS } from "../../lib/service/runtime/deployment.ts";
import { winnow } from "./command.ts";

const run = expect.objectContaining({ number: 1 });
const RESULTS = {
  api: { statusCode: 200 },
  intake: { batchItemFailures: [] },
  split: { run, shards: [0] },
  validate: null,
  gather: { run, shards: [0] },
  balance: null,
  report: { run, compare: false },
  compare: { run },
  commit: { run, committed: true },
  fail: { failure: expect.any(String) },
  sweep: { failedBatches: 0, stuckBatches: 0 },
  "due-extracts": { date: "2026-12-01", due: ["Daily"] },
  "year-end": { year: expect.any(Number) },
};

describe("winnow invoke", () => {
  it.each(Object.keys(FUNCTIONS))("runs %s on its sample event", async (name) => {
    const { status, stdout, stderr } = await winnow(["invoke", name, `events/${name}.json`]);
    expect(status, stderr).toBe(0);
    expect({ result: JSON.parse(stdout) }).toMatchObject({
      result: name in RESULTS ? RESULTS[name] : { kind: name, done: expect.any(Boolean) },
    });
  });

  it.each([
    [["splat", "events/split.json"], "There are api, intake"],
    [["split", "README.md"], "Cannot read an event"],
    [["split", "events/sweep.json"], "is no event for split"],
  ])("refuses %j", async (args, cause) => {
    expect(await winnow(["invoke", ...args])).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
  });
});
