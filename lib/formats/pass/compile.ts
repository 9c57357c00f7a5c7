import { Refusal } from "../../edits/refusal.ts";
import type { Rule, RuleSource } from "../../edits/rule.ts";
import type { LayoutDocument } from "../../edits/tables.ts";
import { type Arrangement, type Arrangements, addedRuleId, builtInArrangements, placeFields } from "./arrangement.ts";
import { type FieldRow, sourceOf, usualOutputs } from "./layout.ts";
import { slotOf } from "./record.ts";
import type { Check, Field, RecordType } from "./record-type.ts";
import { type IdOf, NULL_MARK, PLACEHOLDER_DATE, rulesOfEveryRecord } from "./records/every-record.ts";
import { LAYOUTS, RULES } from "./records/index.ts";
import { ruleId, type Stage } from "./rule.ts";

export type RecordTypes = ReadonlyMap<string, RecordType>;

const compiled = new WeakMap<readonly LayoutDocument[], Map<number, RecordTypes>>();

/** The record types of a year: the built-in layouts and rules, as the layout files change them. */
export async function recordTypes(year: number, documents: readonly LayoutDocument[]): Promise<RecordTypes> {
  const known = compiled.get(documents)?.get(year);
  if (known !== undefined) return known;
  const arrangements = builtInArrangements(year);
  // Loaded only when there are layout files, as it brings zod with it.
  if (documents.length > 0) (await import("./layout-files.ts")).applyLayoutFiles(arrangements, documents, year);
  const types = compileAll(arrangements);
  compiled.set(documents, (compiled.get(documents) ?? new Map()).set(year, types));
  return types;
}

export function compileAll({ records, settings }: Arrangements): RecordTypes {
  let serials = 0;
  return new Map(
    [...records].map(([code, arrangement], rank) => [code, compile(arrangement, rank, settings, () => serials++)]),
  );
}

const NO_RULES: Field["rules"] = { required: undefined, form: undefined, choice: undefined };

/** Gives a rule its settings, and files it under its record type. */
type Declare = (rule: Rule, vital: boolean) => Rule;

function compile(
  arrangement: Arrangement,
  rank: number,
  settings: Arrangements["settings"],
  nextSerial: () => number,
): RecordType {
  const { layout, files } = arrangement;
  const added = rank >= LAYOUTS.length;
  const rules = new Map<number, Rule>();
  const declare: Declare = (rule, vital) => {
    const { file, severity = rule.severity, reportAs } = settings.get(rule.id) ?? {};
    if (vital && severity !== rule.severity)
      throw new Refusal(
        "bad-layout",
        `${file}: rule ${rule.id} cannot be ${severity === "error" ? "an error" : "a warning"}, as the ledger's soundness rests on it: ${rule.message}`,
      );
    const set = { ...rule, severity, ...(reportAs !== undefined && { reportedId: reportAs }) };
    rules.set(rule.id, set);
    return set;
  };
  const idOf: IdOf = (field, sequence) =>
    added ? addedRuleId(layout.code, field, sequence) : ruleId(layout, field, sequence);

  const { fields, returned, sentWidth } = compileFields(arrangement, idOf, declare, nextSerial);
  const inputs = fields.filter(({ index }) => index >= 0);
  const slots: (Field | undefined)[] = [];
  for (const field of fields) slots[slotOf(field.id)] = field;
  const fieldById = (id: string | undefined): Field | undefined => fields.find((field) => field.id === id);

  const checks: Record<Stage, Check[]> = {
    opening: [],
    record: [],
    key: [],
    policy: [],
    total: [],
    parent: [],
    claim: [],
    fall: [],
    aftermath: [],
    named: [],
  };
  const carries = layout.exhibit === undefined && arrangement.width === undefined;
  for (const declared of [
    ...rulesOfEveryRecord(layout, idOf, {
      carries,
      hasGaps: inputs.length < sentWidth,
      hasInnerOutputs: returned.indexOf(sentWidth - 1) >= sentWidth,
    }),
    ...RULES.filter(({ record }) => record === layout.code),
  ]) {
    const { stage, holds, evidence, fallsWith, vital, field: id, severity = "error", ...described } = declared;
    const field = fieldById(id);
    if (id !== undefined && field === undefined) continue;
    const consequence = declared.consequence ?? fallsWith !== undefined;
    const rule = declare(
      { ...described, severity, consequence, field: field?.label },
      vital === true || consequence || stage === "parent" || stage === "aftermath",
    );
    checks[stage].push({ rule, field, holds, evidence, fallsWith });
  }

  const identityField = fieldById(layout.identity?.field);
  const origin = added
    ? ""
    : layout.exhibit === undefined
      ? "Provisional: Winnow lacks RMA's exhibit."
      : `From RMA's exhibit ${layout.exhibit}.`;
  return {
    code: layout.code,
    name: layout.name,
    origin: `${origin} ${files.length > 0 ? `Laid out by ${files.join(", ")}.` : ""}`.trim(),
    rank,
    added,
    family: layout.code.startsWith("I") ? "producer" : "policy",
    fields,
    inputs,
    slots: Array.from(slots),
    sentWidth,
    returned,
    endsAsUsual: Object.keys(usualOutputs(0)).every(
      (id, index, ids) => fieldById(id)?.label.number === returned.length - ids.length + index + 1,
    ),
    carries,
    isLaidOut: files.length > 0,
    described: Array.from({ length: sentWidth }, (_, at) => inputs.find(({ index }) => index === at)),
    identity: layout.identity && identityField && { field: identityField, unique: layout.identity.unique },
    amount: fieldById(layout.amount),
    hasSensitive: fields.some(({ sensitive }) => sensitive),
    nullMark: rules.get(idOf(0, NULL_MARK)) as Rule,
    placeholderDate: rules.get(idOf(0, PLACEHOLDER_DATE)),
    checks,
    rules,
  };
}

function compileFields(
  arrangement: Arrangement,
  idOf: IdOf,
  declare: Declare,
  nextSerial: () => number,
): Pick<RecordType, "fields" | "returned" | "sentWidth"> {
  const { layout, emptyOutputs, addedFields } = arrangement;
  const { numbers, width } = placeFields(arrangement);
  const idAt = new Map([...numbers].map(([id, number]) => [number, id]));
  const fields: Field[] = [];
  const returned: (number | Field | undefined)[] = [];
  let sentWidth = 0;
  for (let number = 1; number <= width; number++) {
    const id = idAt.get(number);
    const row = id === undefined ? undefined : layout.fields[id];
    const index = row?.output || emptyOutputs.includes(number) ? -1 : sentWidth++;
    if (id !== undefined && row !== undefined) {
      const label = { number, name: row.name };
      const isAdded = addedFields.includes(id);
      const source: RuleSource = isAdded ? "exhibit" : sourceOf(layout);
      const isStructure = !isAdded || [layout.identity?.field, layout.parent?.field, layout.amount].includes(id);
      const make = (sequence: number, message: string, vital: boolean): Rule => {
        const ruleNumber = isAdded ? addedRuleId(layout.code, row.number, sequence) : idOf(row.number, sequence);
        return declare(
          { id: ruleNumber, record: layout.code, field: label, severity: "error", source, message },
          vital,
        );
      };
      const { type, required, oneOf, table, sensitive, kept } = row;
      // Field 3 chose the layout, so it has nothing left to fail.
      const rules: Field["rules"] = row.output || number === 3 ? NO_RULES : rowRules(row, make, isStructure);
      fields.push({
        id,
        serial: rules.choice === undefined ? -1 : nextSerial(),
        label,
        index,
        type,
        required,
        oneOf,
        table,
        sensitive,
        kept,
        rules,
      });
    }
    returned.push(index >= 0 ? index : row && fields.at(-1));
  }
  return { fields, returned, sentWidth };
}

function rowRules(
  { name, type, required, oneOf, table }: FieldRow,
  make: (sequence: number, message: string, vital: boolean) => Rule,
  vital: boolean,
): Field["rules"] {
  const choices =
    oneOf &&
    `${name} must be ${[...oneOf, ...(required ? [] : ["empty"])].join(", ").replace(/, ([^,]*)$/, " or $1")}.`;
  const choice = choices ?? (table && `${name} must be valid, in the ${table.title} table (${table.code}).`);
  return {
    required: required ? make(51, `${name} is required.`, vital) : undefined,
    form: make(52, `${name} must be ${type.form}.`, vital),
    choice: choice === undefined ? undefined : make(53, choice, false),
  };
}
