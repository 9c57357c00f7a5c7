import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { isKnownPaymentType } from "../../lib/formats/srf/layouts/values.ts";
import { one } from "../srf/files.ts";
import { judge } from "../support/lanes.ts";

const data = (name) => readFileSync(new URL(`../../../shared/data/treasury/${name}`, import.meta.url), "utf8");
const reference = { "sam.csv": data("sam_tas_betc_sample_2016.csv") };
const account = { 78: "028", 81: "X", 82: "0406", 83: "000" };
const causesOf = async (dt) => (await judge(one("N", { payments: [{ dt }] }), { reference })).causes;

test("SAM's export, with its leading zeros lost, vouches for a TAS/BETC and gives its sign", async () => {
  expect(
    await causesOf([
      { ...account, 85: 13000 },
      { ...account, 84: "APADV", 85: 3000 },
    ]),
  ).toEqual([]);
  expect(
    await causesOf([
      { ...account, 85: 7000 },
      { ...account, 84: "APADV", 85: 3000 },
    ]),
  ).toEqual([30085011]);
  expect(await causesOf([{ ...account, 84: "NOSUCH" }])).toEqual([30084012]);
});

test("every Payment Type Code in Treasury's lists is known", () => {
  const [, ...codes] = data("payment_type_codes.csv")
    .trim()
    .split("\n")
    .map((row) => row.split(",")[0]);
  expect(codes).toHaveLength(29);
  expect(codes.filter((code) => !isKnownPaymentType(code))).toEqual([]);
});
