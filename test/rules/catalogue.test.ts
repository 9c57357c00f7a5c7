import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { catalogues } from "../../lib/formats/catalogue.ts";
import { NO_TABLES } from "../../lib/lookups/tables.ts";
import { LATEST_YEAR, verifyRules } from "../../lib/rules/catalogue.ts";
import { rule } from "../../lib/rules/rule.ts";
import { runRules } from "../../lib/rules/runner.ts";
import { Unchecked } from "../../lib/rules/unchecked.ts";

const all = await catalogues(LATEST_YEAR, NO_TABLES);
const declare = (id, more) =>
  rule({ id, record: "X", source: "exhibit", cite: "X (2020), field 1", message: "", ...more });

function outcomes(rules, value, year) {
  const told = [];
  runRules(rules, value, undefined, {
    yearOf: () => year,
    report: (_, finding) => told.push(finding.rule.id),
    notChecked: ({ id }) => told.push(`${id} not checked`),
  });
  return told;
}

test("a rule that changes from one year on leaves the verdicts of earlier years alone", () => {
  const rules = [
    declare(1, { years: { until: 2026 }, holds: (value) => value <= 10 }),
    declare(2, { years: { from: 2027 }, holds: (value) => value <= 5 }),
  ];
  expect([outcomes(rules, 7, 2026), outcomes(rules, 7, 2027)]).toEqual([[], [2]]);
  expect([outcomes(rules, 11, 2026), outcomes(rules, 11, 2027)]).toEqual([[1], [2]]);
});

test("a rule that cannot run is reported as not checked", () => {
  expect(outcomes([declare(1, { holds: () => new Unchecked("No table.") })], 0, 2027)).toEqual(["1 not checked"]);
});

test("the catalogue refuses a repeated ID, and years that nothing would heed", () => {
  expect(() => verifyRules([declare(1), declare(1)])).toThrow(/Two rules have the ID 1/);
  expect(() => verifyRules([declare(1, { years: { from: 2027 } })])).toThrow(/needs a check/);
});

test.each(all)("each $title rule that names a field by its number cites that field", ({ rules }) => {
  for (const { id, cite, field } of rules) {
    const [, cited] =
      /^.+ \((?:\d{4}|undated|provisional)\), (?:field (\d+)|.+)$/.exec(cite) ?? expect.fail(`${id} cites ${cite}`);
    if (cited !== undefined) expect(Number(cited), `${id}`).toBe(field.number);
  }
});

/** These IDs belong to the rules that follow from a row of a layout, or that every PASS record type gets. */
const FROM_LAYOUTS = { pass: /[56]\d$/, das: /001$/, edas: /00[12]$/, srf: /00[123]$/, trs: /^$/ };

test.each(all)("a search of the source finds each hand-written $title rule by its ID", ({ format, rules }) => {
  const folder = `lib/formats/${format}`;
  const files = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".ts"));
  const source = files.map((name) => readFileSync(`${folder}/${name}`, "utf8")).join();
  expect(rules.map(({ id }) => `${id}`).filter((id) => !FROM_LAYOUTS[format].test(id) && !source.includes(id))).toEqual(
    [],
  );
});
