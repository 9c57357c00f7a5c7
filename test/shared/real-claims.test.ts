import { join } from "node:path";
import { expect, test } from "vitest";
import { diceFor } from "../simulation/cloud/dice.ts";
import { realClaims } from "./real-claims.ts";
import { DATA, dollars, expectVerdicts, stateWithRealTables } from "./real-data.ts";

/** Each line with the verdict that it must get. Every 37th claim is a cent out, and every third is unfunded. */
function linesOf({ state, county, commodity, plan, losses, hasState, isInForce }, index) {
  const head = (type) => `ZZ|2027|${type}|K${index}`;
  const isOut = index % 37 === 0;
  const isFunded = index % 3 !== 0;
  const paid = losses.reduce((sum, loss) => sum + loss, isOut ? 1n : 0n);
  const verdict = isInForce && !isOut && paid >= 0n ? "A" : "R";
  // A disbursement below zero fails its own edit, so its claim records no escrow.
  const hasEscrow = verdict === "R" && hasState && isFunded && paid >= 0n;
  return [
    [hasState ? "A" : "R", `${head("P10")}|${`${index + 1}`.padStart(7, "0")}|205|${state}`],
    [isInForce ? "A" : "R", `${head("P14")}|F||${county}|${plan}|${commodity}|2027`],
    [hasEscrow ? "K" : verdict, `${head("P20")}|L${index}|${index + 1}|`],
    [
      verdict,
      `${head("P20A")}|L${index}|D${index}||${isFunded ? `E||${index + 1}|20260901` : "D|||"}|${dollars(paid)}`,
    ],
    ...losses.map((loss, n) => [verdict, `${head("P21")}|F||X${n}|||${index + 1}|${dollars(loss)}||`, loss]),
  ];
}

test("all 108,149 real indemnities get the expected verdicts under RMA's tables, from check and from submit", {
  timeout: 900_000,
}, () => {
  const batch = diceFor(2016).shuffled(realClaims().flatMap(linesOf));
  const { write, run, returned, submit, expectCleanAudit } = stateWithRealTables();
  write(
    "batch.txt",
    batch.map(([, line]) => line),
  );
  const submitted = submit("batch.txt");
  const checked = run(
    1,
    "check",
    "batch.txt",
    "--out",
    "check",
    "--reference",
    join(DATA, "adm"),
    "--received",
    submitted.batch.receivedAt,
  );

  for (const file of ["accepted.txt", "rejected.txt", "exceptions.txt", "counts.txt", "findings.csv"])
    expect(returned("submit", file) === returned("check", file), file).toBe(true);
  expectVerdicts(batch, (file) => returned("submit", file));

  const sumOf = (verdicts) =>
    dollars(batch.reduce((sum, [verdict, , loss = 0n]) => (verdicts.includes(verdict) ? sum + loss : sum), 0n));
  expect(submitted.recordTypes.P21).toMatchObject({
    submitted: 108_149,
    dollars: { sent: sumOf("AR"), accepted: sumOf("A"), rejected: sumOf("R") },
  });
  expect(submitted.recordTypes).toEqual(checked.recordTypes);
  expectCleanAudit();
});
