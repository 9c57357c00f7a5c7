import { describe, expect, test } from "vitest";
import { srf } from "../../lib/formats/srf/index.ts";
import { judge, Lanes } from "../support/lanes.ts";
import { batch, file, one, TABLES } from "./files.ts";
import { manyTasBetcs } from "./rule-cases.ts";

const checks = (first, count, header) =>
  batch("C", { header: { 19: first, ...header }, payments: Array(count).fill({}) });
const verdictsOf = ({ summary }) => summary.details.batches.map(({ verdict }) => verdict);
const causesOf = async (lines, options) => (await judge(lines, options)).causes;

describe("a file of three batches, one with a bad payment", () => {
  const mixed = (bad) =>
    file([
      batch("N", { payments: [{ 24: 150 }, { 24: 275 }] }),
      batch("W", { header: { 6: "=S2" }, payments: [{ 24: 1000 }, { 24: 2000, ...bad }] }),
      batch("A", { header: { 6: "S3" } }),
    ]);

  test("loses only that batch, and lists each batch's verdict", async () => {
    const { verdicts, summary, lines } = await judge(mixed({ 44: "ctr" }));
    expect(verdicts).toBe("A" + "AAAAAA" + "RRRRRR" + "AAAA" + "A");
    expect(summary.status).toBe("partial");
    expect(summary.recordTypes.DW.dollars).toEqual({ sent: "30.00", accepted: "0.00", rejected: "30.00" });
    expect(summary.findings.first[0]).toMatchObject({ line: 11, field: 44, received: "ctr", expected: "CTR" });
    expect(verdictsOf({ summary })).toEqual(["accepted", "rejected", "accepted"]);
    expect(lines("batches.csv").slice(1)).toEqual([
      "1,2,BN,S1,2,4.25,accepted,,",
      "2,8,BW,'=S2,2,30.00,rejected,batch,11",
      "3,14,BA,S3,1,100.00,accepted,,",
    ]);
  });

  test("gives the same bytes in shards of one record", async () => {
    const [whole, sharded] = [
      await judge(mixed({ 44: "" })),
      await judge(mixed({ 44: "" }), { settings: { shardRecords: 1 } }),
    ];
    expect(sharded.files).toEqual(whole.files);
    expect(sharded.changes).toEqual(whole.changes);
  });

  test("sent again mended, has that batch accepted and the others rejected as repeats", async () => {
    const lanes = new Lanes();
    await lanes.submit(mixed({ 44: "" }));
    expect(verdictsOf(await lanes.submit(mixed({})))).toEqual(["rejected", "accepted", "rejected"]);
    expect(await lanes.faults()).toEqual([]);
  });

  test("leaves nothing in the ledger when the fault is the file's", async () => {
    const result = await judge(mixed({ dx: [{}, { 63: "P1 OF BATCH 9" }] }));
    expect(result.summary.details.batches.map(({ level }) => level)).toEqual(["file", "file", "file"]);
    expect(result.changes.size).toBe(0);
  });
});

test("a schedule number is free again for another ALC, and from 1 October", async () => {
  const lanes = new Lanes();
  const send = async (header) => (await lanes.submit(one("N", { header }))).summary.status;
  expect(await send({ 8: "2026-09-30" })).toBe("accepted");
  expect(await send({ 8: "2025-10-01" })).toBe("rejected");
  expect(await send({ 8: "2026-10-01" })).toBe("accepted");
  expect(await send({ 8: "2026-10-01", 14: "12000001" })).toBe("accepted");
  expect(await lanes.faults()).toEqual([]);
  const [key] = srf.policyKeys("S1");
  expect(srf.inspect(key, lanes.lane("SRF", 9999).entries.get(key)).records).toHaveLength(3);
});

describe("check serials", () => {
  test("cost one ledger entry a thousand, and are known across those entries", async () => {
    const lanes = new Lanes();
    expect([...(await lanes.submit(file([checks(990, 1020)]))).changes.keys()].sort()).toEqual([
      "srf/checks/4001/0",
      "srf/checks/4001/1",
      "srf/checks/4001/2",
      "srf/schedule/400100000990",
    ]);
    const next = await lanes.submit(
      file([checks(988, 2), checks(2009, 2), checks(2011, 1), checks(990, 1, { 18: "4002" })]),
    );
    expect(verdictsOf(next)).toEqual(["accepted", "rejected", "accepted", "accepted"]);
    expect(verdictsOf(await lanes.submit(file([checks(2010, 1)])))).toEqual(["accepted"]);
    expect(await lanes.faults()).toEqual([]);
  });

  test("may not overlap within a file", async () => {
    const result = await judge(file([checks(101, 2), checks(100, 2)]));
    expect(verdictsOf(result)).toEqual(["accepted", "rejected"]);
    expect(result.finding(30058012)).toMatchObject({ line: 11, received: "00000101" });
  });

  test.each(["400100000100  ", "00400100000100", "40010000010000"])("make the schedule number %j", async (number) => {
    expect(await causesOf(one("C", { header: { 6: number } }))).toEqual([]);
  });
});

test("a batch may hold more records than one policy may", async () => {
  const { summary } = await judge(one("N", { payments: Array(30).fill({}) }), { settings: { maxPolicyRecords: 10 } });
  expect(summary.status).toBe("accepted");
});

test("amounts of 20 digits are exact", async () => {
  const payments = [{ 24: 49_999_999_999_999_999_999n }, { 24: 50_000_000_000_000_000_000n }];
  expect((await judge(one("W", { payments }))).summary.recordTypes.DW.dollars.accepted).toBe("999999999999999999.99");
  const { finding } = await judge(one("W", { payments, trailer: { 98: 99_999_999_999_999_999_998n } }));
  expect(finding(30098011).difference).toBe("-0.01");
});

describe("what stands at a limit is accepted", () => {
  const dated = (month, day) => one("C", { header: { 20: month }, payments: [{ 59: day }] });
  test.each([
    ["a check of $99,999,999.99", one("C", { payments: [{ 24: 9_999_999_999 }] })],
    ["a voided check of zero, which counts", one("C", { payments: [{}, { 24: 0, 25: "1" }] })],
    ["a check 180 days old", dated("0626", "20260604")],
    ["a check 30 days ahead", dated("1226", "20261231")],
    [
      "100 TAS/BETCs and procurements",
      one("N", { payments: [{ 24: 100, dt: Array(100).fill({ 85: 1 }), dp: Array(100).fill({ 94: 1 }) }] }),
    ],
    ["1,000 TAS/BETCs in a batch", manyTasBetcs(1000)],
    ["a return with no party name", one("A", { payments: [{ dx: [{ 64: "" }] }] })],
    [
      "zeros in fields of other record codes",
      one("N", { header: { 12: 0, 15: 0, 17: 0 }, payments: [{ 29: 0, 42: 0, 56: 0, 58: 0, 59: 0 }] }),
    ],
    ["anything in filler", one("N", { payments: [{ 61: "\x00\x07~" }] })],
    ["one PaymentID in two batches", file([batch("N"), batch("I", { header: { 6: "S2" } })])],
  ])("%s", async (_, lines) => {
    expect((await judge(lines)).summary.status).toBe("accepted");
  });

  test("January's checks in December", async () => {
    expect(await causesOf(dated("0127", "20270101"), { receivedAt: "2026-12-02T18:00:00Z" })).toEqual([]);
  });

  test("a party that follows a later payment", async () => {
    const [fh, bn, first, itsParty, ...rest] = one("N", { payments: [{}, {}] });
    expect(await causesOf([fh, bn, first, ...rest.toSpliced(2, 0, itsParty)])).toEqual([]);
  });
});

test.each([
  ["2026-12-03T00:00:00Z", "2026-12-01", []],
  ["2026-12-03T00:00:01Z", "2026-12-01", [30000013]],
  ["2026-07-02T23:00:00Z", "2026-07-01", []],
  ["2026-07-02T23:00:01Z", "2026-07-01", [30000013]],
])("at %s, a voucher of %s has the findings %j", async (receivedAt, date, expected) => {
  expect(await causesOf(one("N", { header: { 8: date } }), { receivedAt })).toEqual(expected);
});

describe("TAS/BETC amounts", () => {
  const split = (betc, isCredit) =>
    one("N", { payments: [{ dt: [{ 85: 12500 }, { 84: betc, 85: 2500, 86: isCredit }] }] });

  test("are debits less credits, by the BETC and not by field 86", async () => {
    expect(await causesOf(split("COLL", "0"))).toEqual([]);
    const { finding } = await judge(split("COLLAJ", "1"));
    expect(finding(30085011)).toMatchObject({ received: "150.00", expected: "100.00", difference: "50.00" });
  });

  test("are not summed when only SAM could say what is a credit", async () => {
    const { summary } = await judge(split("REFUND"));
    expect(summary.notChecked.map(({ rule }) => rule)).toContain(30085011);
    expect((await judge(split("REFUND"), { reference: TABLES })).summary).toMatchObject({
      status: "accepted",
      notChecked: [],
    });
  });

  test("have no sign when there is one record", async () => {
    expect(await causesOf(one("N", { payments: [{ dt: [{ 84: "DISBAJ" }] }] }))).toEqual([]);
  });
});

test("without tables, the edits that need them are listed as not checked", async () => {
  const { summary } = await judge(one("C", { payments: [{}, {}] }));
  expect(summary.notChecked.map(({ rule }) => rule)).toEqual([
    30000016, 30002011, 30015011, 30015012, 30018011, 30018012, 30019011, 30029011, 30058011, 30059012,
  ]);
});

test("no result and no ledger entry shows an account number or a TIN", async () => {
  const bad = { 27: "123450000", 35: "ZZ", dx: [{ 64: "", 70: "98765432X" }, { 64: "" }, { 70: "87654321" }] };
  const shifted = one("N").map((text) => (text.startsWith("D") ? `${text.slice(0, 30)} ${text.slice(30)}` : text));
  for (const lines of [
    one("N", { payments: [bad] }),
    shifted,
    one("N").map((text) => text.replace(/^DX/, "dx")),
    one("N"),
  ]) {
    const { files, changes } = await judge(lines);
    expect([...files.values(), ...changes.values()].join()).not.toMatch(/55001234|8765432|12345000/);
  }
  expect((await judge(one("N", { payments: [bad] }))).finding(30035002).excerpt.text).toContain("********9876");
});

test("an AIP's SRF file is refused, and never reaches the agency's lane", async () => {
  const lanes = new Lanes();
  const { summary } = await lanes.submit(one("N"), { fromAgency: false, aip: "ZZ" });
  expect(summary).toMatchObject({ status: "refused", refusal: { code: "agency-file" }, batch: { aip: "ZZ" } });
  expect(lanes.lane("SRF", 9999).number).toBe(0);
});
