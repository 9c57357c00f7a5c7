import type { Severity } from "../../../../rules/rule.ts";
import { type Arrangement, addedRuleId } from "../../layouts/arrangement.ts";
import { expressionName } from "../../layouts/expression-names.ts";
import type { Refuse } from "../../layouts/field-entries.ts";
import type { FieldEntry, RecordEntry } from "../../layouts/layout-file-schema.ts";
import { type AppliedEntry, type EntryContext, fieldsCalled } from "../../layouts/record-entries.ts";

/** A requirement is something that a layout file says must hold, beyond the form of one field. */
export type Requirement =
  | { readonly kind: "range"; readonly min: FieldEntry["min"]; readonly max: FieldEntry["max"] }
  | { readonly kind: "requiredWhen" | "emptyWhen" | "equals"; readonly expression: string }
  | { readonly kind: "table"; readonly table: NonNullable<FieldEntry["table"]> }
  | { readonly kind: "names"; readonly code: string }
  | { readonly kind: "sentence"; readonly text: string }
  | {
      readonly kind: "rule";
      readonly when?: string | undefined;
      readonly holds: string;
      readonly message: string;
      readonly severity?: Severity | undefined;
    };

/** This maps each name that an expression may use to the IDs of the fields with that name. */
export type FieldNames = ReadonlyMap<string, readonly string[]>;

export interface Statement {
  readonly id: number;
  readonly requirement: Requirement;
  /** This is undefined for a statement about the whole record. */
  readonly fieldId: string | undefined;
  /** These are the field names at the time of the statement, so that a later file may move or rename the fields. */
  readonly names: FieldNames;
  readonly file: string;
  readonly refuse: Refuse;
}

/** These are the last two digits of a Rule ID. A file's own rules use 1 to 49, and rejection with a named record uses 64. */
const SEQUENCES = { range: 54, requiredWhen: 55, emptyWhen: 56, equals: 57, table: 58, names: 63 } as const;
const LAST_RULE = 49;
const FIRST_SENTENCE = 70;
const MOST_SENTENCES = 30;

export function fieldNamesOf({ layout, numbers, unplaced }: Arrangement): FieldNames {
  const names = new Map<string, string[]>();
  const sent = Object.entries(layout.fields).filter(([, { output }]) => !output);
  for (const [id, { name }] of sent) {
    const known = expressionName(name);
    if (numbers.has(id)) names.set(known, [...(names.get(known) ?? []), id]);
  }
  for (const [id, { name }] of sent) {
    if (unplaced.has(id) && !names.has(expressionName(name))) names.set(expressionName(name), [id]);
    if (numbers.has(id)) names.set(`field${numbers.get(id)}`, [id]);
  }
  return names;
}

/** Adds an entry's statements to the earlier ones. Each replaces one of the same field and number. */
export function withStatements(
  earlier: readonly Statement[],
  entry: RecordEntry,
  { arrangement, ids }: AppliedEntry,
  { file, refuse }: EntryContext,
): Statement[] {
  const { layout, numbers } = arrangement;
  const names = fieldNamesOf(arrangement);
  const statements = new Map(earlier.map((each) => [`${each.fieldId} ${each.id % 100}`, each]));
  const state = (fieldId: string | undefined, sequence: number, requirement: Requirement): void => {
    const place = `${fieldId} ${sequence}`;
    const number = fieldId === undefined ? 0 : (numbers.get(fieldId) ?? layout.fields[fieldId]?.number ?? 0);
    const id = statements.get(place)?.id ?? addedRuleId(layout.code, number, sequence);
    statements.set(place, { id, requirement, fieldId, names, file, refuse });
  };
  const stateSentences = (fieldId: string | undefined, sentences: readonly string[] | undefined): void => {
    if (sentences === undefined) return;
    for (let index = 0; index < MOST_SENTENCES; index++) {
      // The last Rule ID takes all the sentences that are left.
      const text = index < MOST_SENTENCES - 1 ? sentences[index] : sentences.slice(index).join(" ");
      if (text) state(fieldId, FIRST_SENTENCE + index, { kind: "sentence", text });
      else statements.delete(`${fieldId} ${FIRST_SENTENCE + index}`);
    }
  };

  for (const field of entry.fields) {
    const id = ids.get(field) as string;
    const requirements = requirementsOf(field);
    if (layout.fields[id]?.output && requirements.length > 0)
      refuse(`"${field.name}" is an output field, so nothing can be required of it.`);
    for (const each of requirements) state(id, SEQUENCES[each.kind as keyof typeof SEQUENCES], each);
    stateSentences(id, field.notChecked);
  }
  stateSentences(undefined, entry.notChecked);

  const numbered = new Set<string>();
  const rules = (entry.rules ?? []).toSorted((a, b) => Number(a.number === undefined) - Number(b.number === undefined));
  for (const { field, number, ...rule } of rules) {
    const [id, ...others] = field === undefined ? [] : fieldsCalled(arrangement, field);
    if (field !== undefined && (id === undefined || others.length > 0))
      refuse(`a rule's field is "${field}", which must be the name or number of exactly one of its fields.`);
    let sequence = number ?? 1;
    while (number === undefined && sequence <= LAST_RULE && statements.has(`${id} ${sequence}`)) sequence++;
    const where = field === undefined ? "the record" : `"${field}"`;
    if (sequence > LAST_RULE) refuse(`${where} has more than ${LAST_RULE} rules. Give some another "field".`);
    if (numbered.has(`${id} ${sequence}`)) refuse(`${where} has two rules with the number ${sequence}.`);
    numbered.add(`${id} ${sequence}`);
    state(id, sequence, { kind: "rule", ...rule });
  }

  const all = [...statements.values()];
  const used = new Set<number>();
  for (const { id } of all) {
    if (used.has(id)) refuse(`two of its rules would have the ID ${id}, as a field took the number of one that moved.`);
    used.add(id);
  }
  return all;
}

function requirementsOf(field: FieldEntry): Requirement[] {
  const { min, max, table, names } = field;
  const requirements: Requirement[] = [];
  if ((min ?? max) !== undefined) requirements.push({ kind: "range", min, max });
  for (const kind of ["requiredWhen", "emptyWhen", "equals"] as const) {
    const expression = field[kind];
    if (expression !== undefined) requirements.push({ kind, expression });
  }
  if (table?.with !== undefined) requirements.push({ kind: "table", table });
  if (names !== undefined) requirements.push({ kind: "names", code: names });
  return requirements;
}
