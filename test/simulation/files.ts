import * as das from "../das/records.ts";
import * as edas from "../edas/sections.ts";
import * as srf from "../srf/files.ts";
import * as trs from "../trs/extracts.ts";
import { CORN, claim, debt, deletion, fileOf, payment, policy, SOYBEANS, YEAR } from "./records.ts";

// What a seed uploads. Each kind of file draws on a few keys, so that a lost, leaked or reordered write changes a later
// verdict. Each gives its `content`, the `year` to ask for, and the lane of an agency's file.

export const POLICIES = ["K1", "K2", "K3", "K4", "K5"];
const DEBTS_YEAR = 9999;

const lines = (records) => records.map((record) => `${record}\n`).join("");
const some = (dice, choices, most) => dice.shuffled(choices).slice(0, dice.between(1, most));

export function randomFile(dice, aip) {
  return pass(dice, aip, YEAR).content;
}

function pass(dice, aip, year) {
  if (dice.chance(0.05)) return { year, content: dice.pick(["", "%PDF-1.7\n"]) };
  const dollars = (least, most) => `${dice.between(least, most)}.${dice.between(10, 99)}`;
  const records = some(dice, POLICIES, 4).flatMap((key) => {
    if (dice.chance(0.1)) return deletion(key);
    const paid = dollars(1, 900);
    const number = dice.between(1, 2);
    // Each claim has a check of its own, so that an export holds none back as a repeat.
    const check = `${year % 100}${key.slice(1)}${number}`;
    const amounts = {
      paid,
      check,
      owed: dice.chance(0.25) ? dollars(1, 900) : paid,
      mcKey: dice.chance(0.2) ? "MC1" : "",
    };
    return [
      ...policy(key, dice.chance(0.25) ? SOYBEANS : CORN),
      ...(dice.chance(0.8) ? payment(key, `Y${dice.between(1, 3)}`, dollars(-60, 100)) : []),
      ...(dice.chance(0.7) ? claim(key, number, amounts) : []),
    ];
  });
  return { year, content: inYear(year, fileOf(aip, dice.shuffled(records))) };
}

function inYear(year, content) {
  return content.replace(new RegExp(`^(..)\\|${YEAR}\\|`, "gm"), `$1|${year}|`);
}

export const FILES = {
  pass: (dice, aip) => pass(dice, aip, YEAR),
  passOfLastYear: (dice, aip) => pass(dice, aip, YEAR - 1),
  /** These look for their policies in the lane of another year. */
  debts: (dice, aip) => ({ year: DEBTS_YEAR, content: fileOf(aip, some(dice, POLICIES, 3).map(debt)) }),
  das(dice, aip) {
    const payments = some(dice, [1, 2, 3], 2).map((number) => das.paid(number, dice.between(-60, 100)));
    const records = dice.chance(0.5) ? [...payments, das.lossTotal([das.draft(dice.between(1, 900))])] : payments;
    return { year: 1998, content: lines(records).replaceAll("ZZ", aip) };
  },
  edas(dice, aip) {
    const payments = some(dice, ["001", "002", "003"], 2).map((number) => edas.paid(number, dice.between(-60, 100)));
    return { year: 2010, content: edas.batchOf(...payments).replaceAll("ZZ", aip) };
  },
  srf(dice) {
    const header = { 6: `S${dice.between(1, 3)}`, 7: `00004${dice.between(1, 3)}` };
    const payments = [{ 23: `P${dice.between(1, 3)}`, 24: dice.between(100, 90_000) }];
    return { agency: "SRF", content: lines(srf.one("N", { header, payments })) };
  },
  trs(dice) {
    const amount = `${dice.between(1, 900)}.00`;
    const number = dice.between(1, 3);
    const voucher = trs.voucher(number, amount, 1, trs.batch(trs.business(`T${number}`, amount)));
    return { agency: "TRS", content: trs.transmission(amount, 1, voucher, `2026-11-2${dice.between(5, 8)}T04:00:00`) };
  },
};

/** A policy whose entry is too large for the table, and a payment that only that entry can cover. */
export function spillingFiles(dice, aip) {
  const key = () => dice.uuid().replaceAll("-", "").slice(-15);
  const payments = Array.from({ length: 5000 }, () =>
    payment("BIG", key(), `${dice.between(100, 999)}.${dice.between(10, 99)}`),
  );
  const refund = payment("BIG", "REFUND", "-1000.00");
  return [payments, refund].map((records) => ({ year: YEAR, content: fileOf(aip, policy("BIG"), records) }));
}
