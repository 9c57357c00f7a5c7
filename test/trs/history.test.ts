import * as fc from "fast-check";
import { expect, test } from "vitest";
import { trs } from "../../lib/formats/trs/index.ts";
import { standingBySummaries, standingInLedger } from "../support/books.ts";
import { judge, Lanes } from "../support/lanes.ts";
import { fuzzing, mutate, mutations } from "../support/mutations.ts";
import { batch, business, exported, idsIn, payment, sample, transmission, voucher } from "./extracts.ts";

const DEBIT = { isCredit: 0, type: "Return" };
const system = (name) => (name ? `<TransmissionSubmitterDetail InputSystem="${name}"/>` : "");
const onVoucher = (number) => `<SummaryReference SummaryDate="2026-11-24" SummaryNumber="00000${number}"/>`;
const programData = (id) =>
  `<TradingPartnerExtensions ID="1"><TradingPartnerExtension ID="1"><t:TRS_TradingPartner_Agreement><t:Program_Data ID="${id}" UserDataCount="0"/></t:TRS_TradingPartner_Agreement></TradingPartnerExtension></TradingPartnerExtensions>`;
const update = (body) => `<BusinessTransaction ID="1" IsUpdate="1">${body}</BusinessTransaction>`;
const withinVoucher = (name) => transmission(9, 1, voucher(1, 9, 1, batch(business(1, 9)) + system(name)));
const detailOnly = (name, number = 1) =>
  transmission(9, 1, batch(business(1, 9, { after: onVoucher(number), owner: system(name) })));

async function lanesWith(...extracts) {
  const lanes = new Lanes();
  for (const extract of extracts) expect((await lanes.submit(extract)).summary.status).toBe("accepted");
  expect(await lanes.faults()).toEqual([]);
  return lanes;
}
const detailTotal = async (lanes) => (await exported(lanes, { type: "detail" })).totalAmount;

test("a voucher that nets its details is accepted, and is exported with them", async () => {
  const lanes = await lanesWith(
    transmission(70, 1, voucher(1, "70.", 2, batch(business(1, 100), business(2, 30, DEBIT)))),
  );
  expect(await exported(lanes, { type: "summary-and-detail" })).toMatchObject({
    totalAmount: "70.00",
    transactions: 2,
  });
});

test.each([
  ["on two vouchers", [detailOnly("ECP", 1), detailOnly("ECP", 2), detailOnly("ECP", 1)], "18.00"],
  ["with its input system on the voucher, then on itself", [withinVoucher("ECP"), detailOnly("ECP")], "9.00"],
  ["with its input system on itself, then on the voucher", [detailOnly("ECP"), withinVoucher("ECP")], "9.00"],
  ["under the vouchers of two input systems", [withinVoucher("ECP"), withinVoucher("PATAX")], "18.00"],
  ["with an input system, then with none", [withinVoucher("ECP"), detailOnly(""), detailOnly("PATAX")], "18.00"],
])("a transaction of 9.00 that comes %s", async (_, extracts, total) => {
  expect(await detailTotal(await lanesWith(...extracts))).toBe(total);
});

test("a transaction that rule set 1 stored twice counts once when it comes again", async () => {
  const lanes = await lanesWith(detailOnly("ECP"));
  const { entries, yearToDate } = lanes.lane("TRS", 9999);
  const [copy] = JSON.parse(entries.get("trs/transaction/1")).appearances;
  const bare = { ...copy, instant: undefined, node: { ...copy.node, children: [] } };
  entries.set("trs/transaction/1", JSON.stringify({ version: 1, appearances: [bare, copy] }));
  yearToDate.FinancialTransaction = 2;
  const { causes, summary } = await lanes.submit(detailOnly("ECP"));
  expect([causes, summary.movements.FinancialTransaction.removed]).toEqual([
    [40000504],
    { records: 1, dollars: "9.00" },
  ]);
  expect([await detailTotal(lanes), await lanes.faults()]).toEqual(["9.00", []]);
});

test.each([
  ["after", (first, second) => [first, second]],
  ["before", (first, second) => [second, first]],
])("an update that arrives %s its transaction keeps the ALC and the program data", async (_, order) => {
  const owner = `<Agency AgencyLocationCode="12000001"/>${programData("FIRST")}`;
  const original = transmission(9, 1, batch(business(1, 9, { owner })));
  const later = transmission(9, 1, batch(update(payment(1, 9) + programData("SECOND"))), "2026-12-01T04:00:00");
  const { xml, totalAmount } = await exported(await lanesWith(...order(original, later)), {
    type: "detail",
    alcs: ["12000001"],
  });
  expect([totalAmount, idsIn(xml, "\\w+:Program_Data")]).toEqual(["9.00", ["FIRST", "SECOND"]]);
});

test("two updates of one day both stand", async () => {
  const lanes = await lanesWith(transmission(0, 0, batch(update(programData("FIRST")), update(programData("SECOND")))));
  expect(idsIn((await exported(lanes, { type: "detail" })).xml, "\\w+:Program_Data")).toEqual(["FIRST", "SECOND"]);
});

test.each([
  ["2026-11-28T01:00:00-05:00", "8.00"],
  ["2026-11-28T01:00:00", "8.00"],
  ["2026-11-28T09:00:00+05:00", "9.00"],
])("against a copy of 05:00 UTC, one of %s leaves %s", async (timestamp, total) => {
  const lanes = await lanesWith(
    transmission(9, 1, voucher(1, 9), "2026-11-28T05:00:00Z"),
    transmission(8, 1, voucher(1, 8), timestamp),
  );
  expect((await exported(lanes, { type: "summary" })).totalAmount).toBe(total);
});

test("the parts of an address are read from attributes too", async () => {
  const payer = '<Payer><Address City="Ames" State="IA"><AddressLine>1 Main St</AddressLine></Address></Payer><Payment';
  const lanes = await lanesWith(transmission(9, 1, batch(business(1, 9).replace("<Payment", payer))));
  expect((await exported(lanes, { type: "detail" })).xml).toMatch(
    /1 Main St<\/AddressLine>\s*<City>Ames<\/City>\s*<State>IA</,
  );
});

const copy = fc.record({
  id: fc.constantFrom(1, 2),
  amount: fc.constantFrom(5, 9),
  name: fc.constantFrom("", "ECP", "PATAX"),
  number: fc.constantFrom(undefined, 1, 2),
  form: fc.constantFrom("detail", "update", "within"),
  day: fc.constantFrom(26, 27, 28),
});

function extractOf({ id, amount, name, number, form, day }) {
  const timestamp = `2026-11-${day}T04:00:00`;
  if (form === "within")
    return transmission(
      amount,
      1,
      voucher(number ?? 1, amount, 1, batch(business(id, amount)) + system(name)),
      timestamp,
    );
  const detail = business(id, amount, { after: number ? onVoucher(number) : "", owner: system(name) });
  return transmission(
    amount,
    1,
    batch(form === "update" ? detail.replace(" Total", ' IsUpdate="1" Total') : detail),
    timestamp,
  );
}

test("after any history the audit is clean, and the summaries account for what stands", async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(copy, { minLength: 2, maxLength: 8 }), async (copies) => {
      const lanes = new Lanes();
      const summaries = [];
      for (const each of copies) summaries.push((await lanes.submit(extractOf(each))).summary);
      expect(await lanes.faults()).toEqual([]);
      expect(await standingInLedger(lanes)).toEqual(standingBySummaries(summaries));
    }),
    fuzzing(60),
  );
});

test("in a damaged extract, every record is counted, or the extract has an error or is refused", async () => {
  await fc.assert(
    fc.asyncProperty(mutations, async (changes) => {
      const file = mutate(sample("summary-and-detail"), changes);
      const { summary } = await judge(file);
      const starts =
        file
          .toString()
          .replace(/<!--.*?-->/gs, "")
          .match(/<(?:Summary|FinancialTransaction)[\s>]/g) ?? [];
      if (summary.status === "accepted") expect(summary.records.sent).toBe(starts.length);
      else expect(summary.refusal !== undefined || summary.findings.errors > 0).toBe(true);
    }),
    fuzzing(150),
  );
});

test("a Tax ID in any attribute or text is in no report, and not in what a policy shows", async () => {
  const text = sample("summary-and-detail");
  const places = new Map(
    [...text.matchAll(/ ([\w-]+)="([^"]*)"|<([\w:]+)>([^<>\n]+)</dg)].map((match) => [
      match[1] ?? match[3],
      match.indices[2] ?? match.indices[4],
    ]),
  );
  for (const [name, [start, end]] of places) {
    // Nine bare digits stay where they are an ID, a count or an amount.
    for (const taxId of /ID$|Count$|Amount$/.test(name) ? ["900-11-2222"] : ["900-11-2222", "900112222"]) {
      const lanes = new Lanes();
      const { files } = await lanes.submit(text.slice(0, start) + taxId + text.slice(end));
      const held = [...lanes.lanes.values()].flatMap(({ entries }) =>
        [...entries].map((entry) => trs.inspect(...entry)),
      );
      const shown =
        ["findings.csv", "summary.json", "report.html"].map((file) => files.get(file)).join() + JSON.stringify(held);
      expect(shown.includes(taxId), name).toBe(false);
    }
  }
});
