import { readFileSync } from "node:fs";
import { fileOf, policy } from "../simulation/records.ts";

export const sample = (name) => readFileSync(new URL(`../../events/samples/${name}`, import.meta.url), "utf8");

const given = JSON.parse(sample("srf-settings.json"));
export const SETTINGS = { ...given, payees: { ...given.payees, YY: { ...given.payees.XX, name: "INSURER YY" } } };
export const NOVEMBER = { from: "2026-11-01", to: "2026-11-30" };

/** A policy with one claim in balance. Each disbursement is [amount, check, date, code]; amounts are whole dollars or texts. */
export function claim(key, disbursements, { number = 1, keys = "D", owed = undefined, commodity = undefined } = {}) {
  const total = owed ?? disbursements.reduce((sum, [amount]) => sum + Number(amount), 0).toFixed(2);
  const name = `${key}C${number}`;
  return [
    ...policy(key, commodity),
    `P20|${key}|${name}|${number}|`,
    ...disbursements.map(
      ([amount, check, date = "20261110", code = "E"], at) =>
        `P20A|${key}|${name}|${name}${keys}${at}||${code}||${check}|${check && date}|${amount}`,
    ),
    `P21|${key}|IF1||${name}X|||${number}|${total}||`,
  ];
}

/** What an operator and an AIP do in these tests. */
export function desk({ operator }) {
  const files = async ({ kind, number }) =>
    operator.download((await operator.call("getExport", { kind, number })).files);
  return {
    files,
    setUp: (settings = SETTINGS) => operator.call("saveSrfSettings", { settings }),
    send: async (aip, ...records) => (await operator.submit(fileOf(aip, ...records))).status,
    exported: async (request = NOVEMBER) => {
      const task = await operator.task("startSrfExport", request);
      return task.result ?? task;
    },
    /** The cents of every payment in every SRF export, read from the files by position. */
    async everyPayment() {
      const { exports } = await operator.call("listExports", { kind: "srf" });
      const texts = [];
      for (const each of exports) texts.push((await files(each))[each.fileName] ?? "");
      const details = texts.flatMap((text) => text.split("\n")).filter((line) => /^D[NW]/.test(line));
      return details.map((line) => BigInt(line.slice(22, 42)));
    },
  };
}
