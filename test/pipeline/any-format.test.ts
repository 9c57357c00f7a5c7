// What the stages do for every format, tried with one whose lines say what it should report.
import { expect, test, vi } from "vitest";
import { Refusal } from "../../lib/core/refusal.ts";
import { judge } from "../support/lanes.ts";

const rule = { id: 1, record: "T", severity: "warning", source: "reading", message: "A rule." };
const format = {
  files: ["accepted.txt"],
  open: async (context) => ({
    async read(_input, sink) {
      for (const [index, text] of script.lines.entries())
        sink.add({ position: index + 1, line: index + 1, ordinal: index + 1, group: `G${index}`, text });
      if (script.notice) context.notice(script.notice);
      if (script.refusal) throw new Refusal("bad", script.refusal);
    },
    ledgerKey: () => undefined,
    parse: ({ position, line, text, group }) => ({ position, line, text, group }),
    edit: () => true,
    dependenciesOf: () => ({}),
    settle: (groups) => {
      const [{ position, line, text, group: policy }] = groups[0].records;
      const cause = { position, line };
      const findings = [{ rule, detail: `It has ${text}.`, received: text }];
      const fragments = [{ file: "accepted.txt", content: `${text}\n` }];
      const outcome = { ...cause, type: "T", policy, verdict: "W", findings, fragments, excerpt: () => ({ text }) };
      const movements = (script.kinds ?? []).map((kind) => ({
        kind,
        type: "T",
        policy,
        key: "K",
        amount: 150n,
        cause,
      }));
      return { outcomes: [outcome], movements, growth: [], changes: () => [] };
    },
    close: () => ({}),
  }),
};
let script = { lines: [] };

vi.mock("../../lib/formats/index.ts", async (original) => ({ ...(await original()), loadFormat: async () => format }));

function run(given, options) {
  script = given;
  return judge(["ZZ|2027|P10|A|0004417|310|20"], options);
}

test("a file in which nothing was judged is not accepted", async () => {
  const { summary } = await run({ lines: [] });
  expect(summary).toMatchObject({ status: "rejected", notices: [expect.stringContaining("No record")] });
});

test("every record replaced or removed is listed in file order, and the summary keeps only the first", async () => {
  const given = { lines: Array(250).fill("x"), kinds: ["replaced", "removed", "notStored"] };
  const { summary, lines, files } = await run(given, { settings: { shardRecords: 40 } });
  expect(summary.status).toBe("accepted");
  expect(summary.movements.T.removed).toEqual({ records: 250, dollars: "375.00" });
  expect(summary.firstRemoved.map(({ line }) => line)).toEqual(Array.from({ length: 100 }, (_, index) => index + 1));
  expect(lines("removals.csv")).toHaveLength(501);
  expect(lines("removals.csv").slice(-2)).toEqual(["250,replaced,T,G249,K,1.50", "250,removed,T,G249,K,1.50"]);
  expect(files.get("report.html").toString()).toMatch(/Replaced and removed.*\$375\.00.*G99.*first 100 of 250/s);
});

test("a Tax ID that a format left unmasked reaches no report, and a check number stays", async () => {
  const { files, lines } = await run({ lines: ["987-65-4321", "98-7654321", "400012345"], notice: "See 987654321." });
  const reports = ["findings.csv", "summary.json", "report.html"].map((name) => files.get(name).toString());
  for (const text of reports) {
    expect(text).not.toMatch(/987-65-4321|98-7654321|987654321/);
    expect(text).toContain("400012345");
  }
  expect(lines("accepted.txt")).toEqual(["987-65-4321", "98-7654321", "400012345"]);
  const { summary } = await run({ lines: [], refusal: "Line 1 reads 987654321." });
  expect(summary.refusal.message).toBe("Line 1 reads *****4321.");
});
