import { describe, expect, test } from "vitest";
import { pass } from "../../lib/formats/pass/index.ts";
import { NO_TABLES } from "../../lib/lookups/tables.ts";
import { LATEST_YEAR } from "../../lib/rules/catalogue.ts";
import { Lanes } from "../support/lanes.ts";
import { GOOD_BATCHES, LAYOUT_CASES, WARNING_CASES } from "./layout-cases.ts";
import { ALL_TABLES } from "./records.ts";
import { RULE_CASES } from "./rule-cases.ts";

async function submitAfter(batch, { after = [], reference, ...options }) {
  const lanes = new Lanes({ reference });
  for (const earlier of after) expect((await lanes.submit(earlier)).summary.status).toBe("accepted");
  const result = await lanes.submit(batch, options);
  expect(await lanes.faults()).toEqual([]);
  return result;
}

const sorted = (ids) => [...ids].sort((a, b) => a - b);

describe("with every table loaded", () => {
  test.each(GOOD_BATCHES)("$record is accepted, and nothing goes unchecked", async ({ batch, after }) => {
    const { verdicts, summary } = await submitAfter(batch, { after, reference: ALL_TABLES });
    expect(verdicts).toBe("A".repeat(batch.length));
    expect(summary.notChecked).toEqual([]);
  });
});

test.each(RULE_CASES)(
  "declared rule $rule is broken alone",
  async ({ rule, batch, verdicts, also = [], ...options }) => {
    const result = await submitAfter(batch, options);
    const found = result.summary.findings.rules.find((each) => each.rule === rule);
    expect(found).toBeDefined();
    expect(result.causes).toEqual(sorted(found.consequence ? also : [rule, ...also]));
    expect(result.verdicts).toBe(verdicts);
  },
);

test.each(LAYOUT_CASES)(
  "layout rule $rule is the only one that $line breaks",
  async ({ rule, line, others, also = [], ...options }) => {
    const record = (await submitAfter([...others, line], options)).records.at(-1);
    expect(record.verdict).toBe("R");
    // A record whose key is lost is cut off from its family, and the rules about family say so as well.
    const family = [
      2000003, 2000004, 2000901, 2010003, 2100561, 2200561, 2200601, 2300561, 2400561, 2400601, 2500561, 2800561,
      1100561, 1300561, 1600561, 2101001, 2200901, 2300801, 2400801, 2500801, 2800801, 1500561, 1900561, 2600561,
      2700561,
    ];
    const losesKey = /04(51|52)$|0562$/.test(`${rule}`);
    expect(sorted(record.rules.filter((id) => id === rule || !(losesKey && family.includes(id))))).toEqual(
      sorted([rule, ...also]),
    );
  },
);

test.each(WARNING_CASES)("warning $rule is given to $line", async ({ rule, line, others, ...options }) => {
  expect((await submitAfter([...others, line], options)).records.at(-1).rules).toContain(rule);
});

test("every rule in the catalogue has a case that breaks it, or says why it cannot be enforced", async () => {
  const { rules } = await pass.catalogue(LATEST_YEAR, NO_TABLES);
  const enforced = rules.filter(({ unenforceable }) => unenforceable === undefined).map(({ id }) => id);
  expect(sorted(enforced)).toEqual(sorted([...RULE_CASES, ...LAYOUT_CASES, ...WARNING_CASES].map(({ rule }) => rule)));
});
