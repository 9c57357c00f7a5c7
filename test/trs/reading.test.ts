import { describe, expect, test } from "vitest";
import { trs } from "../../lib/formats/trs/index.ts";
import { judge, Lanes } from "../support/lanes.ts";
import { batch, business, change, exported, sample, transmission, voucher } from "./extracts.ts";

const GOOD = sample("summary-and-detail");

describe("an extract", () => {
  test.each([
    ["summary", "Summary Only", 4, "50410.75"],
    ["detail", "Detail Only", 5, "49985.75"],
    ["summary-and-detail", "Summary and Detail", 4, "50410.75"],
  ])("of type %s is told by its content, and goes in the agency's lane", async (type, extractType, count, amount) => {
    const { summary } = await judge(sample(type), { aip: "QQ", year: 2027 });
    expect(summary.batch).toMatchObject({ aip: "TRS", year: 9999 });
    expect(summary.details).toMatchObject({ extractType, totalCount: count, totalAmount: amount });
  });

  test("may be empty", async () => {
    const { summary, lines } = await judge(transmission(0, 0));
    expect([summary.status, lines("vouchers.csv").length]).toEqual(["accepted", 1]);
    expect((await judge(transmission(1, 0))).summary.status).toBe("rejected");
  });

  test("keeps 20-digit amounts exact", async () => {
    const vouchers = voucher(1, "99999999999999999999.99") + voucher(2, "0.02");
    const lanes = new Lanes();
    const { summary } = await lanes.submit(transmission("100000000000000000000.01", 2, vouchers));
    expect(summary.recordTypes.Summary.dollars.accepted).toBe("100000000000000000000.01");
    expect((await exported(lanes)).xml).toContain('TotalAmount="100000000000000000000.01"');
    expect((await judge(transmission("100000000000000000000", 2, vouchers))).finding(40000401).difference).toBe(
      "-0.01",
    );
  });

  test("is stored the same under other prefixes, spellings and value forms", async () => {
    const lanes = new Lanes();
    const respelled = change(
      GOOD,
      [/ns2/g, "tpa"],
      [/Program_Data/g, "ProgramData"],
      ["<Ckey", "<CKey"],
      ["POSEntryMode", "POEntryMode"],
      ["--02", "-02"],
      [/"48000"/g, '" 48000.00 "'],
      [/IsCredit="1"/g, 'IsCredit="true"'],
      ["T04:00:00", "T04:00:00.25"],
      [/\n/g, "\r\n"],
    );
    expect((await lanes.submit(respelled)).causes).toEqual([]);
    expect((await exported(lanes, { pii: true })).xml).toBe(GOOD);
  });

  test("counts and does not sum what is non-accountable by type or status, in any case", async () => {
    const byStatus = change(GOOD, ['"Submitted"', '"non-accountable"'], ['"Non-Accountable"', '"Collection"']);
    expect((await judge(byStatus)).summary.recordTypes.FinancialTransaction).toMatchObject({
      accepted: 5,
      dollars: { accepted: "49985.75" },
    });
  });

  test("may hold a voucher with more transactions than a policy may have records", async () => {
    const details = batch(...Array.from({ length: 50 }, (_, id) => business(id, 2)));
    const settings = { maxPolicyRecords: 5 };
    expect((await judge(transmission(100, 1, voucher(1, 100, 50, details)), { settings })).verdicts).toBe(
      "A".repeat(51),
    );
  });

  test.each([
    ["CIR 5", '<c:CollRpt xmlns:c="urn:x"/>', {}, /CIR 5/],
    ["another schema version", GOOD.replace("v4.3", "v4.6"), {}, /v4\.6/],
    ["no namespace", "<Transmission/>", {}, /no namespace/],
    ["a file cut short", GOOD.slice(0, GOOD.indexOf("</Summary>")), {}, /ends inside <Summary>/],
    ["an AIP's", GOOD, { fromAgency: false }, /only operators/],
    ["too many records", GOOD, { settings: { maxRecords: 8 } }, /8 records/],
    [
      "a record past the limit",
      transmission(1, 1, voucher(1, 1, 1, "<AccountClassification/>".repeat(401))),
      { settings: { maxLineBytes: 100 } },
      /Summary that starts on line 2/,
    ],
  ])("is refused, and nothing stored, for %s", async (_, content, options, message) => {
    const { summary, changes } = await judge(content, options);
    expect([summary.status, changes.size]).toEqual(["refused", 0]);
    expect(summary.refusal.message).toMatch(message);
  });
});

describe("a finding", () => {
  test("gives the line of the element, the attribute, and the value that was probably meant", async () => {
    const { finding } = await judge(change(GOOD, ['<Payment Amount="1300"', '<Payment Amount="1,300.00"']));
    const line = GOOD.slice(0, GOOD.indexOf('<Payment Amount="1300"')).split("\n").length;
    expect(finding(40000101)).toMatchObject({ line, policy: "T-DEBT", fieldName: "Amount", expected: "1300.00" });
  });

  test("on an amount leaves the totals over it not checked", async () => {
    const { summary } = await judge(transmission(5, 1, voucher(1, "five")));
    expect(summary.notChecked.map(({ rule }) => rule)).toEqual([40000401]);
  });
});

describe("the flat files", () => {
  test("have a row for each accepted record, with debits below zero", async () => {
    const { lines } = await judge(change(GOOD, ['"5000"', '"5001"']));
    const column = (file, name) => {
      const [header, ...rows] = lines(file).map((line) => line.split(","));
      return rows.map((row) => row[header.indexOf(name)]);
    };
    expect(column("vouchers.csv", "net amount")).toEqual(["1955.50", "-30.25", "425.00"]);
    expect(column("transactions.csv", "net amount")).toEqual(["655.50", "1300.00", "0.00", "-30.25"]);
    expect(column("transactions.csv", "voucher number")).toEqual(["000101", "000101", "000101", "000103"]);
    expect(column("transactions.csv", "payer account number")).toEqual(["********9876", "********4321", "", ""]);
  });

  test("hold no formula", async () => {
    const { lines } = await judge(change(GOOD, ["Example Orchards", "=1+1"]));
    expect(lines("transactions.csv").join()).toContain(",'=1+1,");
  });
});

test("no account number, card number or TIN reaches a returned file or a ledger listing", async () => {
  const careless = change(
    GOOD,
    ['"4242"', '"4242424242424242"'],
    ["Example Orchards", "Orchards 990001234"],
    ['RoutingNumber="072999000"', 'RoutingNumber="072999001" Account="550012349876"'],
  );
  const misplaced = change(
    careless,
    ['BankAccountType="C"', 'BankAccountType="550012349876"'],
    ["<Payer>", "$&99-0001234"],
  );
  for (const extract of [careless, misplaced]) {
    const { files, changes } = await judge(extract);
    const listings = [...changes].map(([key, value]) => JSON.stringify(trs.inspect(key, value)));
    expect([...files.values(), ...listings].join()).not.toMatch(
      /550012349876|770055554321|880077776543|42424242|99-?0001234/,
    );
  }
});
