import { HEADER_FIELDS } from "../../../formats/pass/layouts/layout.ts";
import type { FieldEntry, RecordEntry } from "../../../formats/pass/layouts/layout-file-schema.ts";
import * as RMA_TABLES from "../../../lookups/rma-tables.ts";
import { clip } from "../../../values/words.ts";
import { isAmong, present } from "../sentences/conditions.ts";
import type { Demand } from "../sentences/predicates.ts";
import { readStatement } from "../sentences/statements.ts";
import type { Term, Vocabulary } from "../sentences/terms.ts";
import type { PlacedField } from "./fields.ts";
import { BUILT_IN, codesIn, type ImportedRecord, NO_EDIT, NOT_CHECKED, type Outcome } from "./record.ts";
import { needsParent, type Relations, relationOutcome } from "./relations.ts";
import { termOf } from "./vocabulary.ts";

export interface Context {
  readonly record: ImportedRecord;
  readonly relations: Relations;
  readonly vocabulary: Vocabulary;
}

/** A layout file takes sentences of up to 4,000 characters. */
export const LONGEST_SENTENCE = 3900;

const SUSPENDED =
  /^The [^.;]* will not be accepted when processing (?:is|has been) suspended for this \w+ type(?: per RMA directive)?\.?$/i;

/** Decides what becomes of a sentence. `placed` is the field in whose row it stands, if it is not record-level. */
export function outcomeOf(sentence: string, placed: PlacedField | undefined, context: Context): Outcome {
  const { record, relations, vocabulary } = context;
  if (placed?.entry.output) return /\b(?:must|shall|cannot|required)\b/i.test(sentence) ? NOT_CHECKED : NO_EDIT;
  if (isTrueOfEveryRecord(sentence, placed, context)) return BUILT_IN;
  const relation = placed && relationOutcome(sentence, placed, record, relations);
  if (relation !== undefined) return relation;

  const statement = readStatement(sentence, placed && termOf(placed, record.exhibit.code), vocabulary);
  const subject = record.fields.find(({ field }) => field.number === statement?.subject.field);
  if (statement === undefined || subject === undefined) return NOT_CHECKED;
  const outcomes = statement.demands.map((demand) => demandOutcome(demand, subject, sentence, context));
  if (outcomes.includes(NOT_CHECKED)) return NOT_CHECKED;
  const steps = outcomes.flatMap(({ add }) => add ?? []);
  const add = (entry: RecordEntry): void => {
    for (const step of steps) step(entry);
  };
  if (statement.isPartial || outcomes.some(({ status }) => status === "partly-checked"))
    return { status: "partly-checked", add };
  if (steps.length > 0) return { status: "rule", add };
  return outcomes.length > 0 ? BUILT_IN : NO_EDIT;
}

/** Winnow holds every record to its batch's year, to its own code, to its parents and to suspensions. */
function isTrueOfEveryRecord(
  sentence: string,
  placed: PlacedField | undefined,
  { record, relations }: Context,
): boolean {
  const { code, year } = record.exhibit;
  const named = codesIn(sentence).filter((each) => each !== code);
  if (placed?.own?.id === "reinsuranceYear")
    return new RegExp(
      `^(?:Reinsurance Year must (?:be|equal) (?:the )?)?(?:current Reinsurance Year|"?${year}"?)\\.?$`,
      "i",
    ).test(sentence);
  if (placed?.own?.id === "recordTypeCode") return new RegExp(`must (?:be|equal) "?${code}"?\\.?$`).test(sentence);
  if (placed !== undefined) return false;
  if (SUSPENDED.test(sentence)) return named.length === 0;
  const isAboutAncestors = named.length > 0 && named.every((each) => relations.ancestors.includes(each));
  return isAboutAncestors && needsParent(sentence);
}

function demandOutcome(demand: Demand, subject: PlacedField, sentence: string, context: Context): Outcome {
  const { number } = subject.field;
  const own = subject.own?.row;
  const change = (set: (field: FieldEntry, entry: RecordEntry) => void): Outcome => ({
    status: "rule",
    add: (entry) => set(entry.fields.find((field) => field.number === number) as FieldEntry, entry),
  });
  const addRule = (entry: RecordEntry, rule: { when?: string; holds: string }): void => {
    entry.rules = [...(entry.rules ?? []), { field: number, ...rule, message: clip(sentence, LONGEST_SENTENCE) }];
  };
  switch (demand.kind) {
    case "required":
      return change((field) => Object.assign(field, { required: true }));
    case "rule": {
      const { kind: _, ...rule } = demand;
      return change((_field, entry) => addRule(entry, rule));
    }
    case "one-of": {
      const values = [...new Set(demand.values)];
      if (own?.oneOf?.toSorted().join() === values.toSorted().join()) return BUILT_IN;
      const term = termOf(subject, context.record.exhibit.code);
      if (isOneChoiceAmongSeveral(values, term, subject, context)) return NOT_CHECKED;
      const rule = {
        when: present(term),
        holds: isAmong(
          term,
          values.map((value) => JSON.stringify(value)),
        ),
      };
      const hasTable =
        own?.table !== undefined || subject.field.sentences.some((text) => /\bedit(?:ed)? with\b/i.test(text));
      return change((field, entry) =>
        hasTable || field.oneOf || number < HEADER_FIELDS
          ? addRule(entry, rule)
          : Object.assign(field, { oneOf: values }),
      );
    }
    case "table": {
      if (own?.table?.code === demand.code) return BUILT_IN;
      const { table, isWhole } = lookUpOf(demand, subject, context.vocabulary.terms);
      const isFirst = subject.field.sentences.find((text) => /\b[A-Z]\d{5}\b/.test(text)) === sentence;
      // A field has one look-up, and a layout file cannot change that of fields 1 to 3.
      if (!isFirst || number < HEADER_FIELDS) return NOT_CHECKED;
      return { ...change((field) => Object.assign(field, { table })), status: isWhole ? "rule" : "partly-checked" };
    }
  }
}

/** An exhibit may give each of a flag's values a sentence of its own. As rules, they would allow no value at all. */
function isOneChoiceAmongSeveral(
  values: readonly string[],
  term: Term,
  { field }: PlacedField,
  { vocabulary }: Context,
): boolean {
  return field.sentences.some((sentence) => {
    const [, value] = /\bmust (?:be|equal) [^";]*"([^"]+)"/.exec(sentence) ?? [];
    const statement = readStatement(sentence, term, vocabulary);
    const isAboutField =
      statement === undefined ? sentence.startsWith(field.name) : statement.subject.field === field.number;
    return isAboutField && value !== undefined && value.length <= (field.length ?? 0) && !values.includes(value);
  });
}

/**
 * An exhibit names a table, but not its column. A table that Winnow knows has known columns. In another, the column is
 * taken to have the field's name, or the table's where the field's ends with it. A look-up that lacks its column says so.
 */
function lookUpOf(
  { code, title }: Extract<Demand, { kind: "table" }>,
  { field }: PlacedField,
  terms: readonly Term[],
): { table: NonNullable<FieldEntry["table"]>; isWhole: boolean } {
  const name = field.alias ?? field.name;
  const columns = Object.values(RMA_TABLES).find((table) => table.code === code)?.columns ?? [];
  const [only] = columns.length === 1 ? columns : [];
  const column = only ?? [...columns, `${title} Code`].findLast((each) => title !== "" && name.endsWith(each)) ?? name;
  // The columns before a code's own are those that it depends on, as a county's code does on its state's.
  const others = columns.slice(0, Math.max(0, columns.indexOf(column)));
  const found = others.flatMap((other) => {
    const term = terms.find((each) => !each.isHidden && each.name.replace(/^Location /, "") === other);
    // An empty value would match no row, and so reject a good record.
    return !term?.isRequired ? [] : [[other, term.expression] as const];
  });
  return {
    table: { code, column, ...(found.length > 0 && { with: Object.fromEntries(found) }) },
    isWhole: found.length === others.length,
  };
}
