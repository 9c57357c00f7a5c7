// A P14's codes are found by their form, and by the reference tables where those are loaded.
import { indexBy } from "../../collections/index-by.ts";
import type { RecordTypes } from "../../formats/pass/layouts/compile.ts";
import type { Field } from "../../formats/pass/layouts/record-type.ts";
import type { CodeTable, CodeTables } from "../../lookups/code-tables.ts";
import { COMMODITIES, COUNTIES, PLANS } from "../../lookups/rma-tables.ts";
import { NotFetched } from "../../lookups/tables.ts";
import {
  type Candidate,
  contest,
  inWords,
  isLikely,
  type Placement,
  placed,
  thinEvidence,
  tied,
  type Wording,
} from "./contest.ts";
import { indexOf, textIn } from "./sample.ts";
import type { SampledRecord, Search } from "./search.ts";

interface Test {
  readonly outcome: string;
  readonly hasTable: boolean;
  /** What the user can do if the test cannot tell two columns apart. */
  readonly advice?: string;
  passes(text: string, record: SampledRecord): boolean;
}

/** One valid code may be chance, and this many different ones seldom are. */
const VARIED = 5;
const NEARLY_ALL = 0.95;
const YEAR = /^(?:19|20)\d\d$/;

export async function findCodes(search: Search, year: number, tables: CodeTables, types: RecordTypes): Promise<void> {
  for (;;) {
    try {
      return placeCodes(search, year, tables, types);
    } catch (error) {
      if (!(error instanceof NotFetched)) throw error;
      search.placements.clear();
      await error.fetch();
    }
  }
}

function placeCodes(search: Search, year: number, tables: CodeTables, types: RecordTypes): void {
  const fieldOf = (fieldId: string): Field => search.type.inputs.find(({ id }) => id === fieldId) as Field;
  const stateAt = indexOf(types.get("P10"), "stateCode");
  const stateOf = ({ policy }: SampledRecord): string[] => [textIn(policy.of("P10")[0] ?? [], stateAt)];

  const testOf = ({ type }: Field, table: CodeTable, before = (_: SampledRecord): string[] => []): Test => {
    const lookup = tables.in(table);
    const name = `the ${table.title} table (${table.code})`;
    // A table that is missing, or holds only daily changes, cannot say that a code is not in it.
    if (lookup.hasRow(table.columns.map(() => "")) !== false)
      return {
        outcome: `hold ${type.form}`,
        hasTable: false,
        advice: `Give ${name} with --reference.`,
        passes: (text) => type.fits(text) && !YEAR.test(text),
      };
    return {
      outcome: `hold a code from ${name}`,
      hasTable: true,
      passes: (text, record) => type.fits(text) && lookup.hasRow([...before(record), text]) === true,
    };
  };

  const [county, plan, commodity] = [fieldOf("countyCode"), fieldOf("planCode"), fieldOf("commodityCode")];
  const { placements } = search;
  placements.set(county.id, confirmPublished(search, county, testOf(county, COUNTIES, stateOf)));
  placements.set(plan.id, confirmPublished(search, plan, testOf(plan, PLANS)));
  placements.set(commodity.id, findCode(search, commodity, testOf(commodity, COMMODITIES)));
  placements.set(
    "commodityYear",
    findCode(search, fieldOf("commodityYear"), {
      outcome: `hold a year from ${year - 1} to ${year + 1}`,
      hasTable: false,
      passes: (text) => YEAR.test(text) && Math.abs(Number(text) - year) <= 1,
    }),
  );
}

const wordingOf = ({ outcome }: Test): Wording => ({ trials: "records", outcome, none: "No record was sampled." });

function candidatesFor(search: Search, field: Field, test: Test): Candidate[] {
  return contest(search.freeColumns(field.id), search.records, (record, index) =>
    test.passes(textIn(record.cells, index), record),
  );
}

/** For each different valid code in a column, how many records have it. */
function countsOf({ records }: Search, { column, results }: Candidate): number[] {
  const valid = records.filter((_, at) => results[at]);
  return [...indexBy(valid, ({ cells }) => textIn(cells, column - 1)).values()].map(({ length }) => length);
}

const varietyOf = (search: Search, candidate: Candidate): number => countsOf(search, candidate).length;

/**
 * Whether a column has too many valid codes for chance. Most small numbers are valid codes, so a column that has some
 * invalid ones must also favour a few codes, as crops do and serial numbers do not.
 */
function isVaried(search: Search, candidate: Candidate): boolean {
  const { passed, trials } = candidate;
  const counts = countsOf(search, candidate);
  const hasFavourite = Math.max(...counts) >= Math.max(passed / 10, (2 * passed) / counts.length);
  return counts.length >= VARIED && (passed >= NEARLY_ALL * trials || hasFavourite);
}

/** The field is required, so if only one column is likely, it is that one. A better score does not decide among several. */
function findCode(
  search: Search,
  field: Field,
  test: Test,
  candidates = candidatesFor(search, field, test),
): Placement {
  const wording = wordingOf(test);
  const thin = thinEvidence(candidates, wording);
  if (thin !== undefined) return thin;
  const likely = candidates.filter(isLikely).sort((a, b) => varietyOf(search, b) - varietyOf(search, a));
  const [best, rival] = likely as [Candidate, ...Candidate[]];
  if (rival === undefined) return placed(best, candidates[1], wording);

  const [variety, rivalVariety] = [varietyOf(search, best), varietyOf(search, rival)];
  if (test.hasTable && isVaried(search, best) && variety >= 3 * rivalVariety) {
    const found = placed(best, rival, wording);
    return {
      ...found,
      evidence: `${found.evidence} It has ${variety} different codes, and the runner-up ${rivalVariety}.`,
    };
  }
  const tie = tied(best, rival, wording);
  return { ...tie, doubt: `${tie.doubt} ${test.advice ?? ""}`.trim() };
}

/** RMA has published this field's place for an earlier year, so it takes strong evidence to move it. */
function confirmPublished(search: Search, field: Field, test: Test): Placement {
  const wording = wordingOf(test);
  const candidates = candidatesFor(search, field, test);
  const published = candidates.find(({ column }) => column === field.label.number);
  if (published === undefined) return findCode(search, field, test, candidates);
  const kept = {
    ...placed(
      published,
      candidates.find((other) => other !== published),
      wording,
    ),
    evidence: `${inWords(published, wording)} RMA's exhibit of an earlier year has it there.`,
  };
  if (isLikely(published)) return kept;

  // Codes that are out of date, or have lost their leading zeros, are the sender's errors and must stay in sight.
  const found = findCode(search, field, test, candidates);
  const [digits] = contest([published.column], search.records, ({ cells }, index) => {
    const text = textIn(cells, index);
    return /^\d+$/.test(text) && [0, 1, 2].some((zeros) => field.type.fits("0".repeat(zeros) + text));
  });
  const other = candidates.find(({ column }) => column === found.column);
  if (!isLikely(digits as Candidate) || (test.hasTable && other !== undefined && isVaried(search, other))) return found;
  return { ...kept, status: "kept", doubt: "The other records will be rejected. Have their codes lost leading zeros?" };
}
