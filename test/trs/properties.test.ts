import * as fc from "fast-check";
import { expect, test } from "vitest";
import { escapeXmlAttribute, escapeXmlText } from "../../lib/input/xml-escape.ts";
import { judge, Lanes } from "../support/lanes.ts";
import { batch, business, exported, sample, transmission, voucher } from "./extracts.ts";

const dollars = (cents) => `${cents / 100n}.${`${cents % 100n}`.padStart(2, "0")}`;
const total = (payments) => payments.reduce((sum, { cents }) => sum + cents, 0n);
const text = fc.string({
  unit: fc.constantFrom("a", " ", "&", "<", '"', "]]>", "\r", "\n", "\t", "é", "😀"),
  minLength: 1,
});
const payments = fc.array(fc.record({ cents: fc.bigInt(0n, 10n ** 22n), isCredit: fc.nat(1), text }), {
  minLength: 1,
  maxLength: 4,
});

const programData = (content) =>
  `<TradingPartnerExtensions><TradingPartnerExtension><t:TRS_TradingPartner_Agreement><t:Program_Data><t:UserData AgencyLabel="${escapeXmlAttribute(content)}"><t:UserDataContent>${escapeXmlText(content)}</t:UserDataContent></t:UserData></t:Program_Data></t:TRS_TradingPartner_Agreement></TradingPartnerExtension></TradingPartnerExtensions>`;

const storedNodes = (lanes) =>
  [...lanes.lane("TRS", 9999).entries].sort().map(([key, value]) => [key, JSON.parse(value).appearances]);

test("read, written and read again, any extract stores the same data", async () => {
  const property = fc.asyncProperty(fc.array(payments, { maxLength: 4 }), async (vouchers) => {
    const body = vouchers.map((held, number) => {
      const details = held.map(({ cents, isCredit, text }, at) =>
        business(`${number}-${at}`, dollars(cents), { isCredit, owner: programData(text) }),
      );
      return voucher(number, dollars(total(held)), held.length, batch(...details));
    });
    const [first, second] = [new Lanes(), new Lanes()];
    await first.submit(transmission(dollars(total(vouchers.flat())), vouchers.length, body.join("")));
    const extract = await exported(first, { pii: true });
    expect(extract).toMatchObject({
      totalAmount: dollars(total(vouchers.flat())),
      transactions: vouchers.flat().length,
    });
    // The vouchers state the gross of their details, which is a warning where one is a debit.
    expect((await second.submit(extract.xml)).summary.findings.errors).toBe(0);
    expect(storedNodes(second)).toEqual(storedNodes(first));
  });
  await fc.assert(property, { seed: 7, numRuns: 25 });
});

const LINES = sample("summary-and-detail").split("\n");
const VALUES = ["", "0", "1", "-1", "V-ACH", "B-FEE", "2026-11-24", "Non-Accountable", "__proto__", "&"];
const MUTATIONS = [
  () => "",
  (line) => line + line,
  (line, pick) => line.replace(/ [\w-]+="[^"]*"/g, (pair, at) => (at % 3 === pick % 3 ? "" : pair)),
  (line, pick) => line.replace(/"[^"]*"/g, (value, at) => (at % 3 === pick % 3 ? `"${VALUES[pick % 10]}"` : value)),
  (line, pick) => line + (LINES[pick % LINES.length].endsWith("/>") ? LINES[pick % LINES.length] : ""),
];

test("a mutated extract loses no record, is judged alike in any shards, and leaves a lane whose extracts are sound", async () => {
  const targets = [...LINES.keys()].filter((at) => LINES[at].includes('="'));
  const mutation = fc.tuple(fc.constantFrom(...targets), fc.constantFrom(...MUTATIONS), fc.nat(9999));
  const property = fc.asyncProperty(fc.array(mutation, { minLength: 1, maxLength: 2 }), async (mutations) => {
    const lines = [...LINES];
    for (const [at, mutate, pick] of mutations) lines[at] = mutate(lines[at], pick);
    const lanes = new Lanes();
    const { summary, files } = await lanes.submit(lines);
    if (summary.status === "refused") {
      expect(summary.refusal.code).toMatch(/xml|version|format/);
      return;
    }
    expect(summary.records.sent).toBe(9);
    const sharded = await judge(lines, { settings: { shardRecords: 1 } });
    expect([...sharded.files.values()].map(String)).toEqual([...files.values()].map(String));
    await lanes.submit(sample("detail"));
    expect(await lanes.faults()).toEqual([]);
    for (const type of ["detail", "summary-and-detail"])
      expect((await judge((await exported(lanes, { type })).xml)).summary.status).toBe("accepted");
  });
  await fc.assert(property, { seed: 7, numRuns: 40 });
});
