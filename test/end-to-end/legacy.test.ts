import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { encodeFixedWidth } from "../../lib/input/fixed-width.ts";
import { creditToOther, DEBT, fee, lossTotal, OTHER_POLICY, paid } from "../das/records.ts";
import { batchOf, flags, keyed, payment } from "../edas/sections.ts";
import { scratchFolder, winnow } from "./command.ts";

const { path, write } = scratchFolder();
const run = (...args) => winnow([...args, "--state", path("state"), "--json"]);
const submit = (content) => run("submit", write("batch", content), "--out", path("out"));

it("takes DAS and eDAS through the service, with history, reprocessing and a clean audit", async () => {
  expect(await submit(DEBT.join("\n"))).toMatchObject({ status: 0 });
  const ebcdic = encodeFixedWidth(lossTotal([creditToOther(60)]) + fee(1, 101), "ebcdic");
  expect(await submit(ebcdic)).toMatchObject({
    status: 1,
    json: { format: "das", records: { accepted: 1 }, findings: { rules: [{ rule: 11210002 }] } },
  });
  // The type 20 and the type 12 that it generated, in EBCDIC with no line ends.
  const accepted = readFileSync(path("out/accepted.txt"));
  expect([accepted.length, accepted.toString("hex", 400, 402)]).toEqual([800, "f1f2"]);
  expect(await submit(paid(1, -60, { 3: OTHER_POLICY }))).toMatchObject({ status: 0, json: { batch: { number: 2 } } });

  expect(await submit(batchOf(payment()))).toMatchObject({ status: 0, json: { format: "edas" } });
  expect(await submit(batchOf(keyed("PAYMENT", flags(7))))).toMatchObject({ status: 0 });
  expect(readFileSync(path("out/response.xml"), "utf8")).toContain("<PAID_AMOUNT>250.00</PAID_AMOUNT>");

  const { json } = await run("policy", OTHER_POLICY);
  expect(json.policies[0].records.map(({ amount }) => amount)).toEqual(["60.00", "-60.00"]);
  expect(await run("reprocess", "--year", "1998", "--out", path("report"))).toMatchObject({
    status: 0,
    json: { changedRecords: 0 },
  });
  expect(await run("audit")).toMatchObject({ status: 0 });
}, 240_000);
