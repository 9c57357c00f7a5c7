import type { RecordTypes } from "../../formats/pass/layouts/compile.ts";
import type { Field } from "../../formats/pass/layouts/record-type.ts";
import { type Candidate, contest, decide, inWords, isLikely, type Placement, unplaced } from "./contest.ts";
import { indexOf, textIn } from "./sample.ts";
import type { SampledRecord, Search } from "./search.ts";

/**
 * By record type, the first field whose place is Winnow's guess. Those before it are keys, or are where the opening page
 * of an exhibit of RMA's has them. A type that is not listed has no guessed field.
 */
const FIRST_GUESSED: Readonly<Record<string, number>> = {
  P14: 9,
  P16: 7,
  P21: 10,
  P22: 15,
  P23: 8,
  P25: 8,
  P28: 8,
  I60: 5,
};

/** An I65 is RMA's own layout, and must have the date of its producer's I60. */
export function findDelinquencyDate(search: Search, types: RecordTypes): void {
  const dateAt = indexOf(types.get("I65"), "delinquencyDate");
  const candidates = contest(
    search.freeColumns("delinquencyDate"),
    search.records.filter(({ policy }) => policy.of("I65").length > 0),
    ({ policy, cells }, index) =>
      textIn(cells, index) !== "" && policy.of("I65").some((debt) => textIn(debt, dateAt) === textIn(cells, index)),
  );
  const wording = {
    trials: "records",
    outcome: "hold the Debt Delinquency Date of one of their producer's I65s",
    none: "No producer has both an I60 and an I65.",
  };
  search.placements.set("delinquencyDate", decide(candidates, wording));
}

/** Decides each field that no search was made for. It stays only where there is a reason to think that it is there. */
export function settleOtherFields(search: Search, types: RecordTypes): void {
  const { type, placements } = search;
  for (const field of type.inputs.slice(4)) {
    if (placements.has(field.id)) continue;
    const { number } = field.label;
    if (search.isFixed(field.id)) placements.set(field.id, keep(search, field, types));
    else if (number >= (FIRST_GUESSED[type.code] ?? Number.POSITIVE_INFINITY))
      placements.set(field.id, unplaced("Nothing else in a batch tells where it is."));
    else if ([...placements.values()].some(({ column }) => column === number))
      placements.set(field.id, unplaced(`Column ${number} holds another field.`));
    else {
      const kept = keep(search, field, types);
      // To unplace a required field would hide the sender's errors in it.
      const isElsewhere = kept.doubt !== undefined && !field.required && !hasSoundValues(search, field);
      placements.set(field.id, isElsewhere ? unplaced(`Column ${number} does not hold ${field.type.form}.`) : kept);
    }
  }
}

export function isWellFormed({ type, index, required }: Field, { cells }: SampledRecord): boolean {
  const text = textIn(cells, index);
  return text === "" ? !required : type.fits(text);
}

/** Whether a value fits, or would if it were written another way. */
function hasSoundValues({ records }: Search, { type, index }: Field): boolean {
  const filled = records.map(({ cells }) => textIn(cells, index)).filter(Boolean);
  return 2 * filled.filter((text) => type.fits(text) || type.hint(text)?.expected !== undefined).length > filled.length;
}

function keep(search: Search, field: Field, types: RecordTypes): Placement {
  const { outcome, passes } = testOf(search, field, types);
  const [score] = contest([field.label.number], search.records, passes) as [Candidate];
  return {
    status: "kept",
    column: score.column,
    evidence: inWords(score, { trials: "records", outcome }),
    doubt: isLikely(score)
      ? undefined
      : "The other records will be rejected. If the field is elsewhere, move it by hand.",
  };
}

function testOf(
  { type, records }: Search,
  field: Field,
  types: RecordTypes,
): { outcome: string; passes: (record: SampledRecord) => boolean } {
  const own = ({ cells }: SampledRecord): string => textIn(cells, field.index);
  if (field === type.identity?.field) {
    const counts = new Map(records.map(({ policy }) => [policy, new Map<string, number>()]));
    for (const record of records) {
      const keys = counts.get(record.policy);
      keys?.set(own(record), (keys.get(own(record)) ?? 0) + 1);
    }
    return {
      outcome: "hold a key that is unique in their policy",
      passes: (record) => isWellFormed(field, record) && counts.get(record.policy)?.get(own(record)) === 1,
    };
  }
  if (field.id !== "inForceKey")
    return {
      outcome: field.required ? "are well formed" : "are well formed or empty",
      passes: (record) => isWellFormed(field, record),
    };
  const keyAt = indexOf(types.get("P14"), "inForceKey");
  return {
    outcome: "hold the key of one of their policy's P14s",
    passes: (record) => record.policy.of("P14").some((cells) => textIn(cells, keyAt) === own(record)),
  };
}
