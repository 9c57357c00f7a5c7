import { describe, expect, test } from "vitest";
import { Lanes } from "../support/lanes.ts";
import { batch, business, change, exported, payment, sample, transmission, voucher } from "./extracts.ts";

const GOOD = sample("summary-and-detail");
const [SUMMARY, DETAIL] = [sample("summary"), sample("detail")];

async function storing(...extracts) {
  const lanes = new Lanes();
  const results = [];
  for (const extract of extracts) results.push(await lanes.submit(extract));
  expect(await lanes.faults()).toEqual([]);
  return { lanes, last: results.at(-1), counts: lanes.lane("TRS", 9999).yearToDate };
}

const from = (system) => `<TransmissionSubmitterDetail InputSystem="${system}"/>`;

describe("what is reported twice counts once", () => {
  test.each([
    ["the same file again", [GOOD, GOOD]],
    ["Summary Only, then Detail Only", [SUMMARY, DETAIL]],
    ["Detail Only, then Summary Only", [DETAIL, SUMMARY]],
    ["both, then each", [GOOD, SUMMARY, DETAIL]],
    ["each, then both", [DETAIL, SUMMARY, GOOD]],
  ])("%s", async (_, extracts) => {
    const { lanes, last, counts } = await storing(...extracts);
    expect(last.causes).toEqual([]);
    expect(counts).toEqual({ FinancialTransaction: 5, Summary: 4 });
    expect(await exported(lanes)).toMatchObject({ totalAmount: "50410.75", vouchers: 4, transactions: 5, notices: [] });
    expect(await exported(lanes, { type: "detail" })).toMatchObject({ totalAmount: "49985.75", totalCount: 5 });
  });

  test("within one file, also in the flat file", async () => {
    const { last, counts } = await storing(transmission(10, 2, batch(business(1, 5), business(1, 5))));
    expect([last.verdicts, last.lines("transactions.csv").length, counts]).toEqual([
      "AW",
      2,
      { FinancialTransaction: 1 },
    ]);
  });

  test("also where its first copy falls with another voucher", async () => {
    const [bad, good] = [2, 1].map((count) => voucher(count, 5, count, batch(business(1, 5))));
    const { lanes, last } = await storing(transmission(15, 3, bad + good + good));
    expect(last.verdicts).toBe("RRAAWW");
    expect(await exported(lanes)).toMatchObject({ totalAmount: "5.00", vouchers: 1, transactions: 1 });
  });

  test("and keeps the batch that first brought it", async () => {
    const { last } = await storing(SUMMARY, SUMMARY, SUMMARY);
    expect(last.lines("vouchers.csv").at(-1)).toMatch(/,1$/);
    expect(last.summary.notices.join()).toContain("count once");
  });

  const unnamed = transmission(5, 1, batch(business(1, 5)));
  const named = transmission(5, 1, batch(business(1, 5, { owner: from("ECP") })));
  const onVoucher = transmission(5, 1, voucher(1, 5, 1, batch(business(1, 5)) + from("ECP")));

  test.each([
    ["the first", [unnamed, named]],
    ["the second", [named, unnamed]],
    ["the first, and the second is on a voucher that does", [unnamed, onVoucher]],
    ["the second, and the first is on a voucher that does", [onVoucher, unnamed]],
  ])("by its amount, when the copy that names no input system is %s", async (_, extracts) => {
    const { lanes } = await storing(...extracts);
    expect(await exported(lanes, { type: "detail" })).toMatchObject({ totalAmount: "5.00", totalCount: 1 });
  });

  test("however its input system is capitalised", async () => {
    const { counts } = await storing(SUMMARY, change(SUMMARY, ["TGAnet", "TGANet"]));
    expect(counts).toEqual({ Summary: 4 });
  });
});

describe("an ID alone does not make a repeat", () => {
  test.each([
    ["another input system", 5, business(1, 5, { owner: from("ECP") })],
    ["no input system, and another amount", 6, business(1, 6)],
    ["a return of the collection", 5, business(1, 5, { isCredit: 0, type: "Return", owner: from("OTCnet") })],
  ])("%s", async (_, amount, other) => {
    const first = transmission(5, 1, batch(business(1, 5, { owner: from("OTCnet") })));
    const { counts } = await storing(first, transmission(amount, 1, batch(other)));
    expect(counts).toEqual({ FinancialTransaction: 2 });
  });

  test("a voucher number that comes round again", async () => {
    const first = transmission(5, 1, voucher(1, 5));
    expect((await storing(first, change(first, ["2026-11-24", "2027-11-24"]))).counts).toEqual({ Summary: 2 });
  });
});

describe("a changed repeat", () => {
  const [FIVE, SIX] = [5, 6].map((amount) => transmission(amount, 1, batch(business(1, amount))));

  test("replaces what is stored, with a warning that gives the difference", async () => {
    const { lanes, last } = await storing(FIVE, SIX);
    expect(last.finding(40000502)).toMatchObject({ received: "6.00", expected: "5.00", difference: "1.00" });
    expect(last.finding(40000502).message).toContain("batch 1, and first differs in Payment/@Amount");
    expect((await exported(lanes, { type: "detail" })).totalAmount).toBe("6.00");
  });

  test.each([
    ["from an older extract", change(SIX, ["2026-11-28T", "2026-11-27T"])],
    ["in a rejected extract", change(SIX, ['TotalCount="1"', 'TotalCount="2"'])],
  ])("%s changes nothing", async (_, extract) => {
    expect((await exported((await storing(FIVE, extract)).lanes, { type: "detail" })).totalAmount).toBe("5.00");
  });

  test("of a business transaction keeps the financial transactions that it leaves out", async () => {
    const both = `<BusinessTransaction ID="1" TotalAmount="12">${payment(1, 5)}${payment(2, 7)}</BusinessTransaction>`;
    const { lanes } = await storing(transmission(12, 2, batch(both)), SIX);
    const { xml, totalAmount } = await exported(lanes, { type: "detail" });
    expect(totalAmount).toBe("13.00");
    expect((await storing(xml)).last.causes).toEqual([]);
  });

  test("may be an update with no money", async () => {
    const update = transmission(0, 0, batch('<BusinessTransaction ID="1" IsUpdate="1" InitialLocation="Lockbox"/>'));
    const { lanes, counts } = await storing(FIVE, update, update);
    expect(counts).toEqual({ FinancialTransaction: 1 });
    expect((await exported(lanes, { type: "detail" })).xml.match(/Lockbox|<Payment/g)).toEqual(["<Payment", "Lockbox"]);
  });
});

describe("a copy without PII", async () => {
  const WITHOUT = (await exported((await storing(GOOD)).lanes)).xml;
  const withPii = async (...extracts) => (await exported((await storing(...extracts)).lanes, { pii: true })).xml;

  test("is no change, and erases none, in either order", async () => {
    expect((await storing(GOOD, WITHOUT)).last.causes).toEqual([]);
    expect(await withPii(GOOD, WITHOUT)).toBe(GOOD);
    expect(await withPii(WITHOUT, GOOD)).toBe(GOOD);
    expect(await withPii(WITHOUT, change(GOOD, ["2026-11-28T", "2026-11-27T"]))).toBe(GOOD);
  });

  test("erases none even where it changes something else", async () => {
    const pairs = [
      ['"Settled"', '"Cancelled"'],
      ["wheat", "barley"],
    ];
    expect(await withPii(GOOD, change(WITHOUT, ...pairs))).toBe(change(GOOD, ...pairs));
  });

  test("erases none where its program data is left out whole", async () => {
    const allPrivate = change(GOOD, ['"Purpose" HasPrivacyData="0"', '"Purpose" HasPrivacyData="1"']);
    const bare = change(WITHOUT, [/<ns2:Program_Data.*<\/ns2:Program_Data>/s, ""]);
    expect(await withPii(allPrivate, bare)).toBe(allPrivate);
  });

  test("is not the same as one with other PII, which replaces it", async () => {
    const corrected = change(GOOD, ["550012349876", "550012340000"]);
    expect(await withPii(GOOD, corrected)).toBe(corrected);
  });
});
