import { readFileSync } from "node:fs";
import { unzipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { scratchFolder, serve, winnow } from "../end-to-end/command.ts";

// Commit dfc22af wrote this state folder, by the steps in version-1/make.sh. It must never be written again:
// its purpose is to show that every later release opens what that one stored.
const FIXTURE = "test/released/version-1";
const scratch = scratchFolder();
for (const [name, bytes] of Object.entries(unzipSync(readFileSync(`${FIXTURE}/state.zip`)))) {
  if (!name.endsWith("/")) scratch.write(`state/${name}`, bytes);
}
const { endpoint } = await serve(scratch.path("state"));

let folders = 0;
const ask = async (...args) => (await winnow([...args, "--endpoint", endpoint, "--json"])).json;
const askForFiles = (...args) => ask(...args, "--out", scratch.path(`out-${++folders}`));
const submitLines = (lines) => askForFiles("submit", scratch.write(`batch-${folders}.txt`, `${lines.join("\n")}\n`));
const exportEscrow = () => askForFiles("export", "srf", "--from", "2026-07-01", "--to", "2027-06-30");

async function auditedCounts() {
  const { clean, lanes } = await ask("audit");
  expect(lanes.flatMap((lane) => lane.differences)).toEqual([]);
  expect(clean).toBe(true);
  return Object.fromEntries(lanes.map((lane) => [`${lane.aip}/${lane.year}`, lane.yearToDate]));
}

/** The records of the files that were sent, less those that were rejected. */
const STORED = {
  "SRF/9999": { BA: 1, BI: 1, BN: 1, BW: 1 },
  "TRS/9999": { FinancialTransaction: 6, Summary: 5 },
  // Three payments were sent, and the type 20's two credit memos each generate one.
  "ZZ/1998": { 12: 5, 20: 1 },
  "ZZ/2010": { DISBURSEMENT: 3, PAYMENT: 1 },
  "ZZ/2027": { P10: 7, P11: 4, P12: 3, P14: 6, P20: 4, P20A: 5, P21: 5, P55: 1 },
  "ZZ/9999": { I60: 1, I65: 1 },
};

describe("a state folder that format version 1 wrote", () => {
  it("opens whole", async () => {
    expect(await auditedCounts()).toEqual(STORED);
    const { batches } = await ask("batches");
    expect(batches.map(({ state }) => state)).toEqual(Array(10).fill("finished"));
    expect((await askForFiles("results", "ZZ/2027/1")).records).toMatchObject({ sent: 22, accepted: 14 });
    expect(await askForFiles("export", "fetch", "srf/1")).toMatchObject({ totalAmount: "28430.50" });
  });

  it("gives the status and the outstanding records of its batches", async () => {
    const { lanes } = await ask("status");
    const counts = ({ standing }) =>
      Object.fromEntries(Object.entries(standing).map(([type, { records }]) => [type, records]));
    expect(Object.fromEntries(lanes.map((lane) => [`${lane.aip}/${lane.year}`, counts(lane)]))).toEqual(STORED);
    // The second sample mends all that the first had rejected but one payment, and has two of its own rejected.
    const open = await askForFiles("outstanding", "--aip", "ZZ", "--year", "2027");
    const early = open.lanes[0].records.filter(({ batch }) => batch <= 2);
    expect(early.map(({ batch, policy, key }) => `${batch} ${policy} ${key}`)).toEqual([
      "1 NE-3001 PAY-2",
      "2 IA-1001 PAY-2",
      "2 NE-3001 PAY-3",
    ]);
    expect(readFileSync(scratch.path(`out-${folders}`, "resend.txt"), "utf8")).toMatch(
      /P10\|NE-3001.*\n.*PAY-2\|04\|\$1,200/,
    );
  });

  it("keeps a Tax ID that it stored in a carried field out of the ledger's files", async () => {
    await askForFiles("ledger", "--aip", "ZZ", "--year", "2027");
    const read = (name) => readFileSync(scratch.path(`out-${folders}`, name), "utf8");
    expect(read("ledger.txt")).toContain("|P11|MN-4002|CORN|FIELD-1|*****4444");
    expect(read("P11.csv")).toContain("FIELD-1,*****4444");
  });

  it("masks a Tax ID that it stored in a carried field", async () => {
    const shown = JSON.stringify([await ask("policy", "MN-4002"), await ask("policy", "PRODUCER-1")]);
    expect(shown).toMatch(/FIELD-1\|\*{5}4444.*\*{5}8888/);
    expect(shown).not.toMatch(/900\d{6}/);
  });

  it("exports nothing twice", async () => {
    // The three escrow checks are for 18,250.00, 9,480.50 and 700.00.
    expect(await exportEscrow()).toMatchObject({ totalAmount: "0.00", alreadyExported: "28430.50" });
  });

  it("judges a next batch by the stored payments, MC group and layout file", async () => {
    const summary = await submitLines([
      "ZZ|2027|P10|NE-3001|0730902|205|31",
      "ZZ|2027|P12|NE-3001|PAY-4|00|-500.00|20261101|N",
      "ZZ|2027|P10|MN-4001|0840113|205|27",
      "ZZ|2027|P14|MN-4001|CORN||015|02|0041|2027",
      "ZZ|2027|P55|MN-4001|CORN|AGENT-2||0041|80.00",
      "ZZ|2027|P20|MN-4001|LT-4001|7401|31",
      "ZZ|2027|P20A|MN-4001|LT-4001|DS-4001||E||500301|20261012|700.00",
      "ZZ|2027|P21|MN-4001|CORN||LOSS-1|||7401|700.00|31|1000.00",
    ]);
    // The refund needs the stored 500.00, and the group's 1,000.00 needs the 300.00 stored under MN-4002.
    expect(summary.records).toMatchObject({ sent: 8, accepted: 8 });
    expect(await exportEscrow()).toMatchObject({ totalAmount: "0.00", alreadyExported: "28430.50" });
  });

  it("finds its TRS and eDAS records when they come again, and counts each once", async () => {
    const before = await auditedCounts();
    await askForFiles("submit", `${FIXTURE}/sent/trs-system-on-voucher.xml`);
    await askForFiles("submit", "events/samples/trs-summary-and-detail.xml");
    const again = await askForFiles("submit", `${FIXTURE}/sent/edas-crops.xml`);
    expect(again.records).toMatchObject({ accepted: 0, rejected: 2 });
    expect(await auditedCounts()).toEqual(before);
    // The two extracts hold 50,410.75 and 275.00.
    expect(await askForFiles("export", "trs")).toMatchObject({ totalAmount: "50685.75", transactions: 6 });
  });

  it("reprocesses its promoted year again, and still exports nothing twice", async () => {
    const before = await auditedCounts();
    await askForFiles("reprocess", "--year", "2027");
    await ask("promote", "--year", "2027");
    expect(await auditedCounts()).toEqual(before);
    expect(await exportEscrow()).toMatchObject({ totalAmount: "0.00", alreadyExported: "28430.50" });
  });

  it("lets an export that it made be voided, which makes those dollars due once more", async () => {
    await exportEscrow();
    expect((await ask("export", "void", "srf/1", "--reason", "Returned.")).void.amount).toBe("28430.50");
    expect((await exportEscrow()).totalAmount).toBe("28430.50");
    expect((await exportEscrow()).totalAmount).toBe("0.00");
  });
});
