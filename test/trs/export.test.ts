import { describe, expect, test } from "vitest";
import { isBusinessDay, periodDue, selectionDue } from "../../lib/formats/trs/write/extract/schedule.ts";
import { definitionSchema, selectionSchema } from "../../lib/formats/trs/write/extract/selection.ts";
import { judge, Lanes } from "../support/lanes.ts";
import { batch, business, change, exported, idsIn, sample, transmission, voucher } from "./extracts.ts";

const GOOD = sample("summary-and-detail");

async function holding(...extracts) {
  const lanes = new Lanes();
  for (const extract of extracts) expect((await lanes.submit(extract)).summary.status).toBe("accepted");
  return lanes;
}

const lanes = await holding(GOOD);

describe("an extract", () => {
  test("with PII is the file that was stored", async () => {
    expect((await exported(lanes, { pii: true })).xml).toBe(GOOD);
  });

  test.each([
    [{ type: "summary" }, "V-ACH V-WIRE V-CARD V-COUNTER", "", "50410.75", 4],
    [{ type: "detail" }, "", "T-FEE T-DEBT T-NOTE T-WIRE T-CARD", "49985.75", 5],
    [{ alcs: ["12000002"] }, "V-WIRE V-COUNTER", "T-WIRE", "48425.00", 2],
    [{ from: "2026-11-25", to: "2026-11-26" }, "V-WIRE", "T-WIRE", "48000.00", 1],
    [{ from: "2026-11-27" }, "V-CARD V-COUNTER", "T-CARD", "455.25", 2],
    [{ inputSystems: ["tganet", "ACH CG"] }, "V-ACH V-COUNTER", "T-FEE T-DEBT T-NOTE", "2380.50", 2],
    [{ type: "detail", alcs: ["12000001"], from: "2026-11-25" }, "", "T-CARD", "30.25", 1],
    [{ alcs: ["9999"] }, "", "", "0.00", 0],
  ])("selected by %j passes Winnow's own check", async (selection, vouchers, transactions, totalAmount, totalCount) => {
    const { xml, ...extract } = await exported(lanes, selection);
    expect(idsIn(xml, "Summary").join(" ")).toBe(vouchers);
    expect(idsIn(xml, "FinancialTransaction").join(" ")).toBe(transactions);
    expect(extract).toMatchObject({ totalAmount, totalCount });
    expect((await judge(xml)).summary).toMatchObject({ findings: { rules: [] }, details: { totalAmount, totalCount } });
  });

  test("with nothing selected is a bare Transmission", async () => {
    expect((await exported(new Lanes())).xml).toMatch(/\?>\n<Transmission [^>]* TotalAmount="0" TotalCount="0"\/>\n$/);
  });

  test("writes amounts without zeros after the point", async () => {
    const vouchers = ["2145.55", "2145.50", "2140.00", "0.00"].map((amount, number) => voucher(number, amount));
    const { xml } = await exported(await holding(transmission("6431.05", 4, vouchers.join(""))));
    expect(xml.match(/(?<=TotalAmount=")[^"]*/g)).toEqual(["6431.05", "2145.55", "2145.5", "2140", "0"]);
  });

  test("is named for the end of its period", async () => {
    const name = async (selection) => (await exported(lanes, selection)).fileName;
    expect(await name({ name: "Fund", accessGroup: "17", to: "2026-11-25" })).toBe("Fund17_20261125_7001.xml");
    expect(await name({ to: "2026-10-31", fileDate: "2026-10-30" })).toBe("Extract_20261030_7001.xml");
    expect(await name({})).toBe("Extract_20261127_7001.xml");
  });

  test("leaves out PII unless asked, and nothing else", async () => {
    const expected = change(
      GOOD,
      [' PartyIdentifier="990001234"', ""],
      [' AccountNumber="550012349876"', ""],
      [/>\s*<BankInfo AccountNumber="770055554321"\/>\s*<\/Payer>/, "/>"],
      [/ (FedwireMessageSectionValue|FedwireDataElementValue|ACHContentElementValue)=".*?"/g, ""],
      [/(?<=ContentString><!\[CDATA\[).{94}/g, " ".repeat(94)],
      [/ *<ns2:UserData ID="1".*?<\/ns2:UserData>\n/s, ""],
      ['UserDataCount="2"', 'UserDataCount="1"'],
    );
    expect((await exported(lanes)).xml).toBe(expected);
  });

  test("of details takes what a transaction lacks from its voucher, and names the voucher", async () => {
    const body = `${batch(business(1, 5))}<Agency AgencyLocationCode="1200"/>`;
    const selection = { type: "detail", alcs: ["1200"], to: "2026-11-24" };
    const { xml } = await exported(await holding(transmission(5, 1, voucher(1, 5, 1, body))), selection);
    expect(xml).toContain('<SummaryReference SummaryDate="2026-11-24" SummaryNumber="000001"/>');
  });

  const after = '<SummaryReference SummaryDate="2026-11-24" SummaryNumber="000001"/>';

  test("writes a voucher without details, and says so, while only some are stored", async () => {
    const some = await holding(
      transmission(9, 1, voucher(1, 9, 2)),
      transmission(5, 1, batch(business(1, 5, { after }))),
    );
    const partial = await exported(some);
    expect(partial).toMatchObject({
      transactions: 0,
      notices: [expect.stringMatching(/000001.*2 for 9.00.*1 for 5.00/)],
    });
    await some.submit(transmission(4, 1, batch(business(2, 4, { after }))));
    expect(await exported(some)).toMatchObject({ transactions: 2, notices: [] });
  });

  test("tells vouchers of one number and date apart by ALC", async () => {
    const [north, south] = ["1201", "1202"].map((alc) => `<Agency AgencyLocationCode="${alc}"/>`);
    const vouchers = voucher(1, 5, 1, north) + change(voucher(1, 5, 1, south), ["V1", "V2"]);
    const details = batch(business("S", 5, { after, owner: south }), business("N", 5, { after, owner: north }));
    const { xml } = await exported(await holding(transmission(10, 2, vouchers), transmission(10, 2, details)));
    expect(idsIn(xml, "(?:Summary|FinancialTransaction)")).toEqual(["V1", "N", "V2", "S"]);
  });
});

describe("a saved definition", () => {
  test.each([
    ["daily", "2026-11-24", ["2026-11-23", "2026-11-23", "2026-11-23"]],
    ["daily", "2026-11-26", undefined],
    ["daily", "2026-11-27", ["2026-11-25", "2026-11-26", "2026-11-25"]],
    ["daily", "2026-11-28", undefined],
    ["daily", "2026-11-30", ["2026-11-27", "2026-11-29", "2026-11-27"]],
    ["weekly", "2026-12-26", ["2026-12-19", "2026-12-25", "2026-12-24"]],
    ["weekly", "2026-12-25", undefined],
    ["monthly", "2027-01-01", ["2026-12-01", "2026-12-31", "2026-12-31"]],
    ["monthly", "2027-06-01", ["2027-05-01", "2027-05-31", "2027-05-28"]],
    ["monthly", "2028-03-01", ["2028-02-01", "2028-02-29", "2028-02-29"]],
    ["monthly", "2027-01-02", undefined],
  ])("that is %s, fired on %s, covers %j", (frequency, today, period) => {
    expect(periodDue(frequency, today)).toEqual(period && { from: period[0], to: period[1], fileDate: period[2] });
  });

  test("keeps a Sunday holiday on Monday, and a Saturday one not at all", () => {
    expect(["2026-07-03", "2027-07-05", "2027-12-31"].map(isBusinessDay)).toEqual([true, false, true]);
  });

  test.each(["daily", "weekly", "monthly"])("that is %s covers each day once", (frequency) => {
    const day = (offset) => new Date(Date.UTC(2026, 0, 1 + offset)).toISOString().slice(0, 10);
    const periods = Array.from({ length: 400 }, (_, offset) => periodDue(frequency, day(offset))).filter(Boolean);
    const gaps = periods.slice(1).map(({ from }, at) => Date.parse(from) - Date.parse(periods[at].to));
    expect(new Set(gaps)).toEqual(new Set([86_400_000]));
  });

  test("gives a selection, without PII unless asked", () => {
    const due = selectionDue(definitionSchema.parse({ name: "Fund", frequency: "daily" }), "2026-11-24");
    expect(selectionSchema.parse(due)).toMatchObject({ name: "Fund", pii: false, to: "2026-11-23" });
  });
});

test.each([
  { from: "2026-02-30" },
  { from: "2026-02-02", to: "2026-02-01" },
  { alcs: ["12"] },
  { name: "../x" },
  { alc: [] },
])("%j is no selection", (selection) => expect(selectionSchema.safeParse(selection).success).toBe(false));
