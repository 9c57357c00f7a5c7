import { Refusal } from "../../../core/refusal.ts";
import type { LayoutDocument } from "../../../lookups/tables.ts";
import type { Exhibit, FieldLabel, Rule, RuleSource } from "../../../rules/rule.ts";
import { citeOf, rule as sharedRule } from "../../../rules/rule.ts";
import { Unchecked } from "../../../rules/unchecked.ts";
import { codeFieldOf } from "../ledger/codes.ts";
import { policyGroup, producerGroup, standaloneGroup } from "../ledger/keys.ts";
import { slotOf } from "../read/record.ts";
import { NULL_MARK, PLACEHOLDER_DATE, type RuleIdOf, rulesOfEveryRecord } from "../rules/every-record.ts";
import { addedIndemnityRules } from "../rules/indemnities.ts";
import { RULES } from "../rules/index.ts";
import { ruleId } from "../rules/rule.ts";
import type { Scope } from "../rules/scope.ts";
import { SCOPES } from "../rules/scope.ts";
import { type Arrangement, type Arrangements, addedRuleId, builtInArrangements, placeFields } from "./arrangement.ts";
import { exhibitOf, type FieldRow, sourceOf, usualOutputs } from "./layout.ts";
import { holderOf } from "./p48.ts";
import type { Field, RecordType } from "./record-type.ts";
import { followsClaims, rootOf, settlingOrder } from "./relations.ts";

export type RecordTypes = ReadonlyMap<string, RecordType>;

const NO_DOCUMENTS: readonly LayoutDocument[] = [];
const compiled = new WeakMap<readonly LayoutDocument[], Map<number, RecordTypes>>();

/** Returns the record types of a year: the built-in layouts and rules, as the layout files change them. */
export async function recordTypes(year: number, documents: readonly LayoutDocument[]): Promise<RecordTypes> {
  const key = documents.length === 0 ? NO_DOCUMENTS : documents;
  const known = compiled.get(key)?.get(year);
  if (known !== undefined) return known;
  const arrangements = builtInArrangements(year);
  // The module imports zod, so it is loaded only when there are layout files.
  if (documents.length > 0) await (await import("./layout-files.ts")).applyLayoutFiles(arrangements, documents, year);
  const types = compileAll(arrangements);
  compiled.set(key, (compiled.get(key) ?? new Map()).set(year, types));
  return types;
}

export function compileAll(all: Arrangements): RecordTypes {
  return new Map(settlingOrder(all.records).map((each, rank) => [each.layout.code, compile(each, rank, all)]));
}

const NO_RULES: Field["rules"] = { required: undefined, form: undefined, choice: undefined };

/** Gives a rule its settings, and files it under its record type. */
type Declare = (rule: Rule, fixedSeverity: boolean) => Rule;

function compile(arrangement: Arrangement, rank: number, { records, settings }: Arrangements): RecordType {
  const { layout, files, added } = arrangement;
  const rules = new Map<number, Rule>();
  const declare: Declare = (rule, fixedSeverity) => {
    const { file, severity = rule.severity, reportAs } = settings.get(rule.id) ?? {};
    if (fixedSeverity && severity !== rule.severity)
      throw new Refusal(
        "bad-layout",
        `${file}: rule ${rule.id} cannot be ${severity === "error" ? "an error" : "a warning"}, as the ledger's soundness rests on it: ${rule.message}`,
      );
    const set = { ...rule, severity, ...(reportAs !== undefined && { reportedId: reportAs }) };
    rules.set(rule.id, set);
    return set;
  };
  const idOf: RuleIdOf = (field, sequence) =>
    added ? addedRuleId(layout.code, field, sequence) : ruleId(layout, field, sequence);

  const { fields, returned, sentWidth } = compileFields(arrangement, idOf, declare);
  const unplaced = [...arrangement.unplaced].map(([id, { file, isDropped }]) => {
    const row = layout.fields[id] as FieldRow;
    const lack = new Unchecked(`${file} ${isDropped ? "drops" : "does not place"} ${layout.code}'s ${row.name}.`);
    const edits = isDropped || row.output ? NO_RULES : rowRules(arrangement, id, undefined, idOf, declare);
    return fieldOf(id, row, { number: 0, name: row.name }, -1, edits, lack);
  });
  const inputs = fields.filter(({ index }) => index >= 0);
  const slots: (Field | undefined)[] = [];
  for (const field of [...fields, ...unplaced]) slots[slotOf(field.id)] = field;
  const fieldById = (id: string | undefined): Field | undefined => fields.find((field) => field.id === id);
  if (added && layout.claimNumber !== undefined) {
    // The rules of claims read every indemnity by the names of a P21's fields.
    slots[slotOf("claimNumber")] = fieldById(layout.claimNumber);
    slots[slotOf("indemnityAmount")] = fieldById(layout.amount);
  }
  const neverChecked = unplaced.flatMap(({ rules: edits, lack }) =>
    Object.values(edits).flatMap((edit) => (edit && lack ? [[edit, lack.reason] as const] : [])),
  );

  const byScope = Object.fromEntries(SCOPES.map((scope): [Scope, Rule[]] => [scope, []])) as Record<Scope, Rule[]>;
  const carries = layout.exhibit === undefined && arrangement.width === undefined;
  for (const declared of [
    ...rulesOfEveryRecord(layout, idOf, {
      carries,
      hasGaps: inputs.length < sentWidth,
      hasInnerOutputs: returned.indexOf(sentWidth - 1) >= sentWidth,
    }),
    ...(added ? addedIndemnityRules(layout, idOf) : RULES.filter(({ record }) => record === layout.code)),
  ]) {
    const { scope, fieldId, fixedSeverity, ...shared } = declared;
    const field = fieldById(fieldId);
    // The field is not in this year's layout, and so neither is its rule.
    if (fieldId !== undefined && field === undefined && !arrangement.unplaced.has(fieldId)) continue;
    const isFixed =
      fixedSeverity === true || shared.consequence === true || scope === "parent" || scope === "aftermath";
    byScope[scope].push(declare({ ...shared, field: field?.label }, isFixed));
  }
  for (const { scope, fieldId, fixedSeverity: _, ...shared } of arrangement.rules) {
    const stated = declare({ ...shared, field: fieldById(fieldId)?.label }, shared.consequence === true);
    if (stated.unenforceable === undefined) byScope[scope].push(stated);
    else neverChecked.push([stated, stated.unenforceable]);
  }

  const identityField = fieldById(layout.identity?.field);
  const origin = added
    ? ""
    : layout.exhibit === undefined
      ? "Provisional: Winnow lacks RMA's exhibit."
      : `From RMA's exhibit ${inWords(layout.exhibit)}.`;
  return {
    code: layout.code,
    name: layout.name,
    origin: `${origin} ${files.length > 0 ? `Laid out by ${files.join(", ")}.` : ""}`.trim(),
    rank,
    added,
    ...familyOf(arrangement, records),
    isIndemnity: layout.claimNumber !== undefined,
    followsClaims: followsClaims(arrangement, records),
    deletes: layout.deletes === true,
    namedKeys: inputs.flatMap((field) => {
      const parent = layout.parent?.field === field.id ? layout.parent.record : undefined;
      const code = parent ?? layout.links?.[field.id] ?? arrangement.names.get(field.id);
      return code === undefined ? [] : [[field, code] as const];
    }),
    codeField: inputs.find(({ id }) => id === codeFieldOf(layout.code)),
    standaloneKeys: inputs.flatMap((field) => {
      const named = records.get(arrangement.names.get(field.id) ?? "")?.layout;
      return named?.standalone && !layout.standalone ? [[field, named.code] as const] : [];
    }),
    neverChecked,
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
    hasLacks: [...fields, ...unplaced].some(({ lack }) => lack !== undefined),
    hasSensitive: fields.some(({ sensitive }) => sensitive),
    nullMark: rules.get(idOf(0, NULL_MARK)) as Rule,
    placeholderDate: rules.get(idOf(0, PLACEHOLDER_DATE)),
    byScope,
    rules,
  };
}

function familyOf(arrangement: Arrangement, records: Arrangements["records"]): Pick<RecordType, "family" | "groupOf"> {
  const { layout } = arrangement;
  if (layout.code.startsWith("I")) return { family: "producer", groupOf: producerGroup };
  if (!layout.standalone) return { family: "policy", groupOf: policyGroup };
  const root = rootOf(arrangement, records).layout;
  return { family: "standalone", groupOf: (key) => standaloneGroup(holderOf(root, key)) };
}

function inWords(exhibit: Exhibit): string {
  return exhibit.replace(" (undated)", ", as published for other years").replace(/ \((\d+)\)/, ", reinsurance year $1");
}

function compileFields(
  arrangement: Arrangement,
  idOf: RuleIdOf,
  declare: Declare,
): Pick<RecordType, "fields" | "returned" | "sentWidth"> {
  const { layout, emptyOutputs } = arrangement;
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
      // Field 3 chose the layout, so it has nothing left to fail.
      const rules = row.output || number === 3 ? NO_RULES : rowRules(arrangement, id, label, idOf, declare);
      const lack = row.isRelaxed ? new Unchecked(`A ${layout.code} has no ${row.name}.`) : undefined;
      fields.push(fieldOf(id, row, label, index, rules, lack));
    }
    returned.push(index >= 0 ? index : row && fields.at(-1));
  }
  return { fields, returned, sentWidth };
}

function fieldOf(
  id: string,
  { type, required, oneOf, table, sensitive, kept }: FieldRow,
  label: FieldLabel,
  index: number,
  rules: Field["rules"],
  lack: Unchecked | undefined,
): Field {
  return { id, label, index, type, required, oneOf, table, sensitive, kept, rules, lack };
}

/** Returns the rules that a field's row declares. A field with no position has no label. */
function rowRules(
  { layout, addedFields }: Arrangement,
  id: string,
  label: FieldLabel | undefined,
  idOf: RuleIdOf,
  declare: Declare,
): Field["rules"] {
  const row = layout.fields[id] as FieldRow;
  const { name, type, required, oneOf, table } = row;
  const isAdded = addedFields.includes(id);
  const source: RuleSource = isAdded ? "exhibit" : sourceOf(layout);
  const cite = citeOf(exhibitOf(layout), row);
  const fixedSeverity =
    !isAdded || [layout.identity?.field, layout.parent?.field, layout.amount, layout.claimNumber].includes(id);
  const make = (sequence: number, message: string, isFixed: boolean): Rule => {
    const ruleNumber = isAdded ? addedRuleId(layout.code, row.number, sequence) : idOf(row.number, sequence);
    return declare(sharedRule({ id: ruleNumber, record: layout, field: label, source, cite, message }), isFixed);
  };
  const choices =
    oneOf &&
    `${name} must be ${[...oneOf, ...(required ? [] : ["empty"])].join(", ").replace(/, ([^,]*)$/, " or $1")}.`;
  const choice = choices ?? (table && `${name} must be valid, in the ${table.title} table (${table.code}).`);
  return {
    required: required ? make(51, `${name} is required.`, fixedSeverity) : undefined,
    form: make(52, `${name} must be ${type.form}.`, fixedSeverity),
    choice: choice === undefined ? undefined : make(53, choice, false),
  };
}
