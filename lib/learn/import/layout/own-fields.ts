import { type Arrangement, placeFields } from "../../../formats/pass/layouts/arrangement.ts";
import type { FieldRow } from "../../../formats/pass/layouts/layout.ts";
import { HEADER_FIELDS } from "../../../formats/pass/layouts/layout.ts";
import type { Doubt, ExhibitField } from "../exhibit.ts";
import { isMisspelling, squeezed } from "../spelling.ts";

/** A field that Winnow has for the record type before any exhibit is imported. */
export interface OwnField {
  readonly id: string;
  readonly number: number;
  readonly row: FieldRow;
  /** The ledger files the record by it: it is one of fields 1 to 4, the record's key or its parent's. */
  readonly isStructure: boolean;
}

export function ownFieldsOf(arrangement: Arrangement): OwnField[] {
  const { fields, identity, parent } = arrangement.layout;
  return [...placeFields(arrangement).numbers].map(([id, number]) => ({
    id,
    number,
    row: fields[id] as FieldRow,
    isStructure: number <= HEADER_FIELDS || id === identity?.field || id === parent?.field,
  }));
}

type Test = (field: ExhibitField, own: OwnField) => boolean;

const withoutAip = (name: string): string => squeezed(name.replace(/^AIP /, ""));
const wordsOf = (name: string): string[] => name.toLowerCase().split(/\W+/);

function isWithin(shorter: string, longer: string): boolean {
  return wordsOf(shorter).every((word) => wordsOf(longer).includes(word));
}

/** The surest test comes first. A match by any but the first two is listed as a doubt. */
const TESTS: readonly Test[] = [
  ({ name }, { row }) => squeezed(name) === squeezed(row.name),
  ({ name }, { row }) => withoutAip(name) === withoutAip(row.name),
  ({ name, alias = name }, { row }) => isMisspelling(name, row.name) || squeezed(alias) === squeezed(row.name),
  ({ name, number }, own) => number === own.number && (isWithin(name, own.row.name) || isWithin(own.row.name, name)),
  ({ name, number }, own) =>
    number === own.number && (number <= HEADER_FIELDS || (own.isStructure && /\bKey$/.test(name))),
];
const SURE_TESTS = 2;

/** Finds which of the exhibit's fields are Winnow's own. Winnow may have another name or number for one. */
export function matchOwnFields(
  fields: readonly ExhibitField[],
  own: readonly OwnField[],
  doubts: Doubt[],
): Map<ExhibitField, OwnField> {
  const matches = new Map<ExhibitField, OwnField>();
  const unmatched = new Set(own);
  const match = (test: Test, fitsMark: Test, isSure: boolean): void => {
    for (const each of unmatched) {
      const isInPlace = ({ number }: ExhibitField): boolean =>
        Math.min(number, each.number) > HEADER_FIELDS || number === each.number;
      const found = fields.filter(
        (field) => !matches.has(field) && isInPlace(field) && fitsMark(field, each) && test(field, each),
      );
      const field = found.find(({ number }) => number === each.number) ?? found[0];
      if (field === undefined) continue;
      matches.set(field, each);
      unmatched.delete(each);
      const { number, line, name } = field;
      if (!isSure || found.length > 1)
        doubts.push({
          field: number,
          line,
          text: `"${name}" was taken for the field that Winnow calls "${each.row.name}".`,
        });
    }
  };
  const hasSameMark: Test = ({ output }, { row }) => output === (row.output ?? false);
  for (const [rank, test] of TESTS.entries()) match(test, hasSameMark, rank < SURE_TESTS);
  // No sender fills one of Winnow's output fields, so such a field has only lost its mark.
  match(TESTS[0] as Test, (_, { row }) => row.output === true, true);
  return matches;
}

/**
 * Makes up the rows that a scan has lost, where Winnow knows what follows the row before. It knows that for its output
 * fields and keys, and for every field if its layout follows an exhibit. They are added to `matches`.
 */
export function restoreLostRows(
  fields: readonly ExhibitField[],
  own: readonly OwnField[],
  matches: Map<ExhibitField, OwnField>,
  followsExhibit: boolean,
): ExhibitField[] {
  const all = [...fields];
  for (const each of own.toSorted((a, b) => a.number - b.number)) {
    const { name, output = false } = each.row;
    const isKnown = followsExhibit || output || each.isStructure;
    const before = all.find((field) => matches.get(field)?.number === each.number - 1);
    if (!isKnown || before === undefined || [...matches.values()].includes(each)) continue;
    const number = before.number + 1;
    if (all.some((field) => field.number === number) || !all.some((field) => field.number > number)) continue;
    const unread = { alias: undefined, type: undefined, length: undefined, format: "", sentences: [] };
    const field: ExhibitField = {
      ...unread,
      line: before.line,
      number,
      name,
      output,
      businessKey: "absent",
      required: "absent",
    };
    all.push(field);
    matches.set(field, each);
  }
  return all.sort((a, b) => a.number - b.number);
}
