import { cpSync, readFileSync, rmSync } from "node:fs";
import { unzipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { claim } from "../exports/escrow.ts";
import { fileOf } from "../simulation/records.ts";
import { scratchFolder, serve, winnow } from "./command.ts";

const { path, write } = scratchFolder();
for (const [name, bytes] of Object.entries(unzipSync(readFileSync("test/released/version-1/state.zip")))) {
  if (!name.endsWith("/")) write(`state/${name}`, bytes);
}
const EXPORT = ["export", "srf", "--from", "2026-07-01", "--to", "2027-06-30"];
const run = (...args) => winnow([...args, "--state", path("state")], { cwd: path() });
const batchOf = (key, amount, check) => write(`${key}.txt`, fileOf("ZZ", claim(key, [[amount, check]])));

function putTableBack() {
  rmSync(path("state/dynamodb"), { recursive: true });
  cpSync(path("backup"), path("state/dynamodb"), { recursive: true });
}

describe("a state folder of release 0.1.0, whose table is put back to before its upgrade", () => {
  let lost: object;

  it("refuses to export", async () => {
    cpSync(path("state/dynamodb"), path("backup"), { recursive: true });
    lost = (await run("submit", batchOf("LOST", 5000, 901), "--json")).json;
    expect((await run(...EXPORT, "--json")).json).toMatchObject({ number: 2, totalAmount: "5000.00" });
    putTableBack();
    expect(await run(...EXPORT)).toMatchObject({ status: 2, stderr: expect.stringContaining('"winnow restore"') });
  });

  it("warns that its list of exports may lack some", async () => {
    const { status, stderr, json } = await run("export", "list", "--json");
    expect(status).toBe(0);
    expect(stderr.match(/may lack exports.*"winnow restore"/g)).toHaveLength(1);
    expect(json.notices).toHaveLength(1);
  });

  it.each(["status", "batches", "outstanding"])("warns that %s may lack recent work", async (command) => {
    const { status, stderr, json } = await run(command, "--aip", "QQ", "--json");
    expect(status).toBe(0);
    expect(stderr.match(/may lack recent work.*"winnow restore"/g)).toHaveLength(1);
    expect(json.notices).toHaveLength(1);
  });

  it("refuses the status of a lane whose totals a task must first work out", async () => {
    const stderr = expect.stringContaining("Nothing can be sent, changed or exported");
    expect(await run("status")).toMatchObject({ status: 2, stderr });
  });

  it("gives no export's files, and says that a missing batch must not be sent again", async () => {
    expect(await run("export", "fetch", "srf/1")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("voided"),
    });
    expect((await run("results", `ZZ/2027/${lost.batch.number}`)).stderr).toContain("must not be sent again");
  });

  it("is brought up to date by winnow restore", async () => {
    const { status, stdout } = await run("restore");
    expect({ status, stdout }).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("last SRF export is srf/2"),
    });
  });

  it("is also brought up to date by replay --all, and then goes on under the same numbers", async () => {
    putTableBack();
    const { endpoint, stop } = await serve(path("state"));
    const ask = async (...args) => (await winnow([...args, "--endpoint", endpoint, "--json"], { cwd: path() })).json;
    const { number } = lost.batch;
    expect((await ask("replay", "--all")).restoration.lanes).toContainEqual({
      aip: "ZZ",
      year: 2027,
      committed: number,
    });
    expect(await ask("results", `ZZ/2027/${number}`, "--out", "again")).toEqual(lost);
    expect(await ask("submit", batchOf("NEXT", 70, 902))).toMatchObject({ batch: { number: number + 1 } });
    // The released folder had paid 28,430.50.
    expect(await ask(...EXPORT)).toMatchObject({ number: 3, totalAmount: "70.00", alreadyExported: "33430.50" });
    expect(await ask("audit")).toMatchObject({ clean: true });
    await stop();
  });
});
