import { once } from "node:events";
import { existsSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it } from "vitest";
import { policyKeys, prepayments } from "./batches.ts";
import { scratchFolder, start, winnow } from "./command.ts";

/** For a longer run: WINNOW_KILLS=200 npx vitest run test/end-to-end/kill */
const KILLS = Number(process.env.WINNOW_KILLS ?? 3);
const POLICIES = 150;
const env = { WINNOW_SHARD_RECORDS: "100" };
const { path, write } = scratchFolder();

const submission = (name, state) => {
  const file = write(`${name}.txt`, prepayments("QA", policyKeys(`${name}-`, POLICIES)));
  return ["submit", file, "--state", path(state), "--out", path("out"), "--json"];
};

it("leaves a batch wholly in the ledger or wholly absent, whenever submit is killed", {
  timeout: KILLS * 60_000,
}, async () => {
  const began = performance.now();
  expect(await winnow(submission("whole", "used"), { env })).toMatchObject({ status: 0 });
  const duration = performance.now() - began;
  const batchesIn = { used: 1 };

  for (let kill = 0; kill < KILLS; kill++) {
    // Every third kill is of a folder's very first run.
    const state = kill % 3 === 1 ? `new-${kill}` : "used";
    const before = batchesIn[state] ?? 0;
    const child = start(submission(`k${kill}`, state), { env });
    const exited = once(child, "exit");
    await sleep((duration * (kill + 1)) / (KILLS + 1));
    child.kill("SIGKILL");
    await exited;

    // A kill that comes early enough leaves no state folder, and so nothing to replay.
    if (!existsSync(path(state, "winnow-state.json"))) continue;
    const on = ["--state", path(state), "--json"];
    const replayed = await winnow(["replay", "--all", ...on], { env });
    expect(replayed.status, replayed.stderr).toBe(0);
    const { json: audit } = await winnow(["audit", ...on]);
    const [{ committed = 0, entries = 0, yearToDate = {} } = {}] = audit.lanes;
    expect(audit.clean).toBe(true);
    expect([before, before + 1]).toContain(committed);
    expect([entries, yearToDate.P10 ?? 0, yearToDate.P12 ?? 0]).toEqual([1, 1, 1].map(() => committed * POLICIES));
    batchesIn[state] = committed;
  }

  const last = await winnow(submission("last", "used"), { env });
  expect(last).toMatchObject({ status: 0, json: { batch: { number: batchesIn.used + 1 } } });
});
