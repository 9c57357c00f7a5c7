import { describe, expect, it } from "vitest";
import { readSettings } from "../../lib/core/settings.ts";
import { check } from "../../lib/index.ts";
import { bufferSource } from "../../lib/input/source.ts";
import { mendSource } from "../../lib/pipeline/mend.ts";
import { claim, p10, p11, p12, p14, p20, p20a, p21, p49, policy } from "../pass/records.ts";

async function mended(text, request = {}) {
  const whole = { text: "", mendings: [] };
  for await (const block of mendSource(bufferSource(Buffer.from(text)), { settings: readSettings({}), ...request })) {
    whole.text += block.text;
    whole.mendings.push(...block.mendings);
  }
  return whole;
}

const fileOf = (...lines) => `${lines.flat().join("\n")}\n`;

describe("mend", () => {
  it.each([
    [p14, 9, "41", "0041"],
    [p14, 9, '="0041"', "0041"],
    [p14, 7, "15.0", "015"],
    [p12, 6, "0", "00"],
    [p12, 7, "$1,200.00", "1200.00"],
    [p12, 7, "$1,200", "1200.00"],
    [p12, 7, "(45.10)", "-45.10"],
    [p12, 7, "1.200,50", "1200.50"],
    [p12, 8, "2026-09-01", "20260901"],
    [p12, 8, "2026-09-01 00:00:00", "20260901"],
    [p12, 8, "9/15/2026", "20260915"],
    [p12, 8, "15.09.2026", "20260915"],
    [p12, 8, "9/9/2026", "20260909"],
    [p12, 8, "NULL", ""],
    [p12, 9, "y", "Y"],
    [p12, 3, "p12", "P12"],
    [p12, 1, "zz", "ZZ"],
    [p12, 5, "PA\u200bY", "PAY"],
    [p20a, 8, "d", "D"],
  ])("repairs case %#", async (record, field, sent, meant) => {
    const { text, mendings } = await mended(fileOf(p10(), record({ [field]: sent })));
    expect(text).toBe(fileOf(p10(), record({ [field]: meant })));
    expect(mendings).toMatchObject([{ line: 2, field, from: sent, to: meant }]);
  });

  it.each([
    [7, "1,234", 1],
    [7, "1.200", 1],
    [7, "12.3456", 0],
    [7, "1.2E+05", 0],
    [7, "NULL", 0],
    [8, "9/1/2026", 1],
    [8, "9/15/26", 1],
    [8, "2/30/2026", 0],
    [8, "46266", 0],
    [8, "2026-09-01T23:00:00Z", 0],
    [5, "pay", 0],
  ])("leaves field %i of a P12 as %s", async (field, sent, doubts) => {
    const file = fileOf(p10(), p12({ [field]: sent }));
    const { text, mendings } = await mended(file);
    expect(text).toBe(file);
    expect(mendings.map(({ to }) => to)).toEqual(Array(doubts).fill(undefined));
  });

  it("settles a date by the sender's word", async () => {
    const file = fileOf(p10(), p12({ 8: "9/1/2026" }));
    expect((await mended(file, { dates: "month-first" })).text).toContain("|20260901|");
    expect((await mended(file, { dates: "day-first" })).text).toContain("|20260109|");
  });

  it("does not guess at the fields of a line that is wider than a provisional layout", async () => {
    const wide = fileOf(p10(), p14({ 9: "55", 11: "0041" }));
    expect((await mended(wide)).text).toBe(wide);
  });

  it("leaves a line whose fields have shifted, and keeps every other line and the delimiter", async () => {
    const shifted = fileOf(p10(), p14({ 9: "41" }).replace("|CROP|", "|CROP|EXTRA|"), "", "not a record");
    expect((await mended(shifted)).text).toBe(shifted);
    const csv = (amount) => `${p10().replaceAll("|", ",")}\r\nZZ,2027,P12,POL,"A,B",00,${amount},20260812,Y\r\n`;
    expect((await mended(csv('"$1,200.00"'))).text).toBe(csv("1200.00"));
  });
});

describe("resend.txt", () => {
  const resendOf = async (...lines) => {
    const result = await check(Buffer.from(fileOf(...lines)));
    return (await result.file("resend.txt")).toString();
  };

  it("is empty when nothing is rejected", async () => {
    expect(await resendOf(policy(), claim())).toBe("");
  });

  it("gives a payment its P10, and none of the policy's other records", async () => {
    const bad = p12({ 5: "BAD", 8: "9/1/2026" });
    expect(await resendOf(policy(), p12(), bad, claim(), policy("OTHER"))).toBe(fileOf(p10(), bad));
  });

  it("gives a delete the records that came with it, which it would otherwise remove", async () => {
    const lines = [p49({ 5: "1" }), p10(), p12()];
    expect(await resendOf(lines)).toBe(fileOf(lines));
  });

  it("gives a claim the P14 and the premium that it names, and no other crop or claim", async () => {
    const bad = [p20(), p20a(), p21({ 6: "ACRE", 11: "499.00" })];
    const others = [p14({ 5: "BEANS", 9: "0081" }), p11({ 6: "OTHER" }), claim({ number: 7002 })].flat();
    expect(await resendOf(policy(), p11(), others, bad)).toBe(fileOf(policy(), p11(), bad));
  });
});
