import { expect, test } from "vitest";
import { standingBySummaries, standingInLedger } from "../support/books.ts";
import { judge, Lanes } from "../support/lanes.ts";
import { p09, p10, p14, p48, p55 } from "./records.ts";

const key = (number, name, more) => ({ number, name, type: "character", length: 15, ...more });
const underAgent = (code) => ({
  code,
  name: "Agent Detail",
  standalone: true,
  key: 5,
  fields: [key(4, "Agent Key", { names: "P55" }), key(5, "Detail Key")],
});
const records = [
  underAgent("P55A"),
  underAgent("P55B"),
  { code: "P54", name: "Employee", standalone: true, fields: [key(4, "Employee Key")] },
  { code: "P56", name: "Adjuster", standalone: true, fields: [key(4, "Adjuster Key")] },
  {
    code: "P14",
    fields: [{ number: 6, name: "AIP Insurance Agent Key", names: "P55" }, key(11, "Adjuster", { names: "P56" })],
  },
];
const reference = { "people.layout.json": { from: 2027, records } };
const PEOPLE = [
  p55(),
  p55({ 4: "SECOND" }),
  "ZZ|2027|P55A|AGENT|A",
  "ZZ|2027|P55B|AGENT|B",
  "ZZ|2027|P54|STAFF",
  p09(),
];

async function standingAfter(...batches) {
  const lanes = new Lanes({ reference });
  const summaries = [];
  for (const batch of [PEOPLE, ...batches]) summaries.push((await lanes.submit(batch)).summary);
  const standing = await standingInLedger(lanes);
  expect(await lanes.faults()).toEqual([]);
  expect(standing).toEqual(standingBySummaries(summaries));
  return Object.fromEntries(Object.entries(standing).map(([type, { records }]) => [type, records]));
}

const ALL = { P09: 1, P54: 1, P55: 2, P55A: 1, P55B: 1 };

test.each([
  ["a record replaces the one with its key", [p55({ 6: "Other" }), p09()], ALL],
  ["two agents' P55As may have one key", ["ZZ|2027|P55A|SECOND|A", PEOPLE[2]], { ...ALL, P55A: 2 }],
  ["a P48 for P55 deletes the agents and their records", [p48()], { P09: 1, P54: 1 }],
  ["a P48 for P54 deletes only the P54s", [p48({ 4: "P54" })], { P09: 1, P55: 2, P55A: 1, P55B: 1 }],
  ["a P48 acts first, wherever it is in the file", [p55(), p48()], { P09: 1, P54: 1, P55: 1 }],
  ["a P55A cannot name an agent that the batch deletes", [PEOPLE[2], p48()], { P09: 1, P54: 1 }],
  ["a rejected P48 deletes nothing", [p48(), p48(), p48({ 4: "P55A" }), p48({ 4: "P09" })], ALL],
])("%s", async (_, batch, standing) => {
  expect(await standingAfter(batch)).toEqual(standing);
});

test("a P48 with nothing to delete is accepted, and is not stored", async () => {
  const { lines, summary, changes } = await judge([p48()]);
  expect(lines("accepted.txt")).toEqual(["ZZ|2027|P48|P55|20261201 09:30:00.250|1|1|A"]);
  expect([summary.movements.P48.notStored.records, changes.get("pass/S/P55")]).toEqual([1, undefined]);
});

test("an agent's SSN and names are in no finding and not in the ledger", async () => {
  const { files, changes } = await judge([p55(), p55({ 4: "BAD", 5: "9001122334", 6: "Surname".repeat(4) })]);
  for (const text of [
    changes.get("pass/S/P55"),
    ...["findings.csv", "report.html", "exceptions.txt"].map((name) => files.get(name)),
  ])
    expect(`${text}`).not.toMatch(/90011|Surname|Given/);
});

test("a policy's record may be made to name a standalone one, of this batch or an earlier one", async () => {
  const lanes = new Lanes({ reference });
  const verdict = async (changes, ...more) => (await lanes.submit([p10(), p14(changes), ...more])).verdicts[1];
  const agent = { 6: "AGENT" };
  expect([await verdict(agent), await verdict(agent, p55(), p55()), await verdict(agent, p55({ 11: "x" }))]).toEqual([
    "R",
    "R",
    "R",
  ]);
  expect([await verdict(agent, p55()), await verdict(agent), await verdict(agent, p48(), p55())]).toEqual([
    "A",
    "A",
    "A",
  ]);
  expect([await verdict(agent, p48()), await verdict(agent)]).toEqual(["R", "R"]);
  const adjuster = { 11: "ADJ" };
  expect([await verdict(adjuster), await verdict(adjuster, "ZZ|2027|P56|ADJ"), await verdict(adjuster)]).toEqual([
    "R",
    "A",
    "A",
  ]);
});
