import { expect, test } from "vitest";
import { judge } from "../support/lanes.ts";
import { p10, p12, p20 } from "./records.ts";

const producers = (count, changes) => Array.from({ length: count }, (_, index) => p10({ 4: `K${index}`, ...changes }));
const fieldsOf = (lines) => lines.map((line) => line.split("|"));

test("Batch Record IDs count on through the thousands, in both returned files", async () => {
  const sent = producers(2105);
  for (const id of [999, 1001, 2010]) sent[id - 1] = p10({ 4: `K${id - 1}`, 5: "0000000" });
  const { lines } = await judge(sent);
  // The tests' batches are received at 15:30:00.250 UTC, which is 09:30 in Chicago.
  const stamp = "20261201 09:30:00.250";
  expect(lines("accepted.txt")).toEqual(
    sent.flatMap((line, index) =>
      line.includes("|0000000|") ? [] : [`${line}||1|${stamp}|${stamp}|1|${index + 1}|A`],
    ),
  );
  expect(lines("rejected.txt")).toEqual([999, 1001, 2010].map((id) => `${sent[id - 1]}||||${stamp}|1|${id}|R`));
});

test("a fault in the first three fields is found, however many good records stand around it", async () => {
  const faulty = [p10({ 1: "YY", 4: "X1" }), p10({ 2: "2026", 4: "X2" }), p10({ 2: "27", 4: "X3" })];
  const { lines } = await judge([
    ...producers(200),
    ...faulty,
    ...producers(200).map((line) => line.replace("|K", "|L")),
  ]);
  expect(fieldsOf(lines("exceptions.txt")).map((fields) => [fields[4], fields[9]])).toEqual([
    ["1", "201"],
    ["2", "202"],
    ["2", "203"],
  ]);
});

test("an extra field is found, however many good records stand around it", async () => {
  const payments = Array.from({ length: 50 }, (_, index) =>
    p12({ 5: `PAY${index}`, ...(index === 40 && { 10: "more" }) }),
  );
  const { lines } = await judge([p10(), ...payments]);
  expect(fieldsOf(lines("exceptions.txt")).map((fields) => [fields[6], fields[9]])).toEqual([["1200051", "41"]]);
});

test("where the batch's own year is at fault, every record hears of it", async () => {
  const { summary } = await judge(producers(200, { 2: "9999" }), { year: 9999 });
  expect(summary.findings.rules.map(({ rule, count }) => [rule, count])).toEqual([[1000261, 200]]);
});

test("an accented key changes nothing for the records around it", async () => {
  const sent = producers(3000).map((line, index) => (index % 3 === 0 ? line.replace("|K", "|Łż") : line));
  const { lines } = await judge(sent);
  expect(fieldsOf(lines("accepted.txt")).map((fields) => fields.slice(0, 7).join("|"))).toEqual(sent);
});

test("each holder of a key that many policies repeat is pointed to the earliest other holder", async () => {
  const totals = Array.from({ length: 40 }, (_, index) => p20({ 4: `K${index}` }));
  const { lines } = await judge(totals, { settings: { shardRecords: 3 } });
  const repeats = lines("findings.csv").filter((row) => row.includes(",2000562,"));
  expect(repeats.map((row) => /Line (\d+) has it too/.exec(row)[1])).toEqual(["2", ...Array(39).fill("1")]);
});
