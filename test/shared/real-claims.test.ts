import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { afterAll, expect, test } from "vitest";
import { diceFor } from "../simulation/cloud/dice.ts";

const root = join(import.meta.dirname, "../..");
const folder = mkdtempSync(join(tmpdir(), "winnow-test-"));
afterAll(() => rmSync(folder, { recursive: true }));

const dollars = (cents) =>
  `${cents < 0n ? "-" : ""}${`${cents < 0n ? -cents : cents}`.padStart(3, "0").replace(/..$/, ".$&")}`;

/** RMA's 2016 Cause of Loss rows, as one policy and claim for each state, county, commodity and plan. */
function realClaims() {
  const [file] = Object.values(unzipSync(readFileSync(join(root, "../shared/data/claims/colsom_2016.zip"))));
  const claims = new Map();
  for (const row of Buffer.from(file).toString("latin1").split(/\r?\n/).filter(Boolean)) {
    const [, state, , county, , commodity, , plan, ...rest] = row.split("|");
    const name = [state, county, commodity, plan].join();
    if (!claims.has(name)) claims.set(name, { state, county, commodity, plan, losses: [] });
    claims.get(name).losses.push(BigInt(rest[20].replace(/\.(\d\d)0*$/, "$1")));
  }
  return [...claims.values()];
}

/** Each line with the verdict that it must get. Every 37th claim is a cent out, and every third is unfunded. */
function linesOf({ state, county, commodity, plan, losses }, index) {
  const head = (type) => `ZZ|2027|${type}|K${index}`;
  const isOut = index % 37 === 0;
  const isFunded = index % 3 !== 0;
  const paid = losses.reduce((sum, loss) => sum + loss, isOut ? 1n : 0n);
  // A disbursement below zero fails its own edit, so its claim records no escrow.
  const verdict = isOut || paid < 0n ? "R" : "A";
  return [
    ["A", `${head("P10")}|${`${index + 1}`.padStart(7, "0")}|205|${state}`],
    ["A", `${head("P14")}|F||${county}|${plan}|${commodity}|2027`],
    [isOut && isFunded && paid >= 0n ? "K" : verdict, `${head("P20")}|L${index}|${index + 1}|`],
    [
      verdict,
      `${head("P20A")}|L${index}|D${index}||${isFunded ? `E||${index + 1}|20260901` : "D|||"}|${dollars(paid)}`,
    ],
    ...losses.map((loss, n) => [verdict, `${head("P21")}|F||X${n}|||${index + 1}|${dollars(loss)}||`, loss]),
  ];
}

test("all 108,149 real indemnities get the expected verdicts, the same from check and from submit", {
  timeout: 900_000,
}, () => {
  const batch = diceFor(2016).shuffled(realClaims().flatMap(linesOf));
  writeFileSync(join(folder, "batch.txt"), batch.map(([, line]) => `${line}\n`).join(""));
  const run = (...args) => {
    const env = { ...process.env, WINNOW_SHARD_RECORDS: "8000" };
    const { status, stdout, stderr } = spawnSync(process.execPath, [join(root, "bin/winnow.js"), ...args, "--json"], {
      cwd: folder,
      env,
      encoding: "utf8",
    });
    expect(status, stderr).toBe(1);
    return JSON.parse(stdout);
  };
  const submitted = run("submit", "batch.txt", "--state", "state", "--out", "submit");
  const checked = run("check", "batch.txt", "--out", "check", "--received", submitted.batch.receivedAt);

  const returned = (out, file) => readFileSync(join(folder, out, file), "utf8");
  for (const file of ["accepted.txt", "rejected.txt", "exceptions.txt", "counts.txt", "findings.csv"])
    expect(returned("submit", file) === returned("check", file), file).toBe(true);
  for (const [file, verdicts] of [
    ["accepted.txt", "A"],
    ["rejected.txt", "RK"],
  ]) {
    const expected = batch.filter(([verdict]) => verdicts.includes(verdict));
    const lines = returned("check", file).split("\n").slice(0, -1);
    expect(lines.length).toBe(expected.length);
    expect(
      expected
        .filter(
          ([verdict, line], index) => !(lines[index].startsWith(`${line}|`) && lines[index].endsWith(`|${verdict}`)),
        )
        .slice(0, 5),
    ).toEqual([]);
  }

  const sumOf = (verdicts) =>
    dollars(batch.reduce((sum, [verdict, , loss = 0n]) => (verdicts.includes(verdict) ? sum + loss : sum), 0n));
  expect(checked.recordTypes.P21).toMatchObject({
    submitted: 108_149,
    dollars: { sent: sumOf("AR"), accepted: sumOf("A"), rejected: sumOf("R") },
  });
  expect(submitted.recordTypes).toEqual(checked.recordTypes);
});
