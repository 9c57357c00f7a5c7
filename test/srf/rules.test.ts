import { expect, test } from "vitest";
import { srf } from "../../lib/formats/srf/index.ts";
import { NO_TABLES } from "../../lib/lookups/tables.ts";
import { LATEST_YEAR } from "../../lib/rules/catalogue.ts";
import { judge, Lanes } from "../support/lanes.ts";
import { one, TABLES } from "./files.ts";
import { RULE_CASES } from "./rule-cases.ts";

const [WITH_BATCH, WITH_FILE, NO_BATCH_LEFT] = [30000031, 30000032, 30000033];
const sorted = (ids) => [...new Set(ids)].sort((a, b) => a - b);

test.each(["N", "C", "W", "I", "A"])(
  "a sound B%s batch is accepted with every table, and nothing goes unchecked",
  async (kind) => {
    const lines = one(kind, { payments: [{ dt: [{}], dp: [{}] }, {}] });
    const { verdicts, summary } = await judge(lines, { reference: TABLES });
    expect(verdicts).toBe("A".repeat(10));
    expect(summary).toMatchObject({
      format: "srf",
      status: "accepted",
      notChecked: [],
      batch: { aip: "SRF", year: 9999 },
    });
  },
);

test.each(RULE_CASES)("rule %i is broken alone, and rejects: %s", async (rule, level, lines, given = {}) => {
  const { after = [], also = [], ...options } = given;
  const lanes = new Lanes({ reference: TABLES });
  for (const earlier of after) expect((await lanes.submit(earlier)).summary.status).toBe("accepted");
  const { causes, summary, changes } = await lanes.submit(lines, options);
  expect(causes).toEqual(sorted([rule, ...also]));
  const consequences = summary.findings.rules.filter(({ consequence }) => consequence).map((each) => each.rule);
  const fell = {
    nothing: [],
    file: [WITH_FILE],
    batch: rule === 30006011 ? [WITH_BATCH] : [WITH_BATCH, NO_BATCH_LEFT],
  };
  expect(sorted(consequences)).toEqual(fell[level]);
  if (rule !== 30006011) {
    expect(summary.status).toBe(level === "nothing" ? "accepted" : "rejected");
    expect(changes.size > 0).toBe(level === "nothing");
  }
  expect(await lanes.faults()).toEqual([]);
});

test("every rule in the catalogue has a case that breaks it, or says why it cannot be enforced", async () => {
  const { rules } = await srf.catalogue(LATEST_YEAR, NO_TABLES);
  const enforced = rules.filter(({ unenforceable }) => unenforceable === undefined).map(({ id }) => id);
  expect(enforced).toEqual(sorted([WITH_BATCH, WITH_FILE, NO_BATCH_LEFT, ...RULE_CASES.map(([rule]) => rule)]));
});

test("the catalogue has 8 layouts, with fields 1 to 104", async () => {
  const { layouts } = await srf.catalogue(LATEST_YEAR, NO_TABLES);
  expect(layouts).toHaveLength(8);
  expect(layouts.flatMap(({ fields }) => fields.map(({ number }) => number))).toEqual(
    Array.from({ length: 104 }, (_, at) => at + 1),
  );
});
