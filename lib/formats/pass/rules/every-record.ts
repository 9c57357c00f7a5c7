import { indexBy } from "../../../collections/index-by.ts";
import { spreadsheetHint } from "../../../rules/likely-cause.ts";
import type { Citation, RuleSource } from "../../../rules/rule.ts";
import { citeOf } from "../../../rules/rule.ts";
import { isNullMark } from "../../../values/null-mark.ts";
import type { Place } from "../../format.ts";
import { date } from "../layouts/field-types.ts";
import { exhibitOf, type FieldRow, type Layout, sourceOf } from "../layouts/layout.ts";
import type { P10 } from "../layouts/p10.ts";
import { uniqueKey } from "../ledger/keys.ts";
import { describeStarts } from "../read/recognise.ts";
import type { PassRecord } from "../read/record.ts";
import { doubtfulPlaceholder, hiddenStarts } from "../read/sent-cells.ts";
import { INELIGIBILITY_YEAR } from "./batch.ts";
import type { PolicyRecords } from "./policy.ts";
import { type PassRule, rule } from "./rule.ts";

/** Returns the Rule ID for a field of this layout (0 for none) and a rule's number within that field. */
export type RuleIdOf = (field: number, sequence: number) => number;

/** Records of these types can change, or be replaced, while a stored record depends on them. */
export const PARENT_TYPES: readonly string[] = ["P10", "P14", "P11", "P13", "P16", "P20", "I60"];

/** This says whether a layout passes fields through unedited, after its last field or between its fields. */
interface Unedited {
  readonly carries: boolean;
  readonly hasGaps: boolean;
  /** This says whether an output field stands before a field that is sent. */
  readonly hasInnerOutputs: boolean;
}

/** Returns the rules that every record type gets from its layout, in addition to those in its field rows. */
export function rulesOfEveryRecord(
  definition: Layout,
  idOf: RuleIdOf,
  { carries, hasGaps, hasInnerOutputs }: Unedited,
): PassRule[] {
  const source = sourceOf(definition);
  // Only fields 1 to 3 are read through this type, and they are the same in every layout.
  const record = definition as typeof P10;
  const isProducer = definition.code.startsWith("I");
  return [
    rule({
      id: idOf(1, 61),
      record,
      field: "aipCode",
      source: "reading",
      cite: citeOf(exhibitOf(record), { number: 1 }),
      fixedSeverity: true,
      message: "AIP Code must be the batch's.",
      holds: (r, batch) => r.aipCode === batch.aip,
      evidence: (r, batch) => ({
        expected: batch.aip,
        detail: r.aipCode?.toUpperCase() === batch.aip ? "Codes are in capital letters." : undefined,
      }),
    }),
    isProducer
      ? rule({
          id: idOf(2, 61),
          record,
          field: "reinsuranceYear",
          source: "reading",
          cite: citeOf(exhibitOf(record), { number: 2 }),
          fixedSeverity: true,
          message: `An ineligibility record carries the year of the debt, and travels in a batch of year ${INELIGIBILITY_YEAR}.`,
          holds: (r, batch) => r.reinsuranceYear !== INELIGIBILITY_YEAR && batch.year === INELIGIBILITY_YEAR,
          evidence: (_, { year }) =>
            year === INELIGIBILITY_YEAR
              ? {}
              : { detail: `This batch is of ${year}: send I records in a file of their own.` },
        })
      : rule({
          id: idOf(2, 61),
          record,
          field: "reinsuranceYear",
          source,
          cite: citeOf(exhibitOf(record), { number: 2 }),
          fixedSeverity: true,
          message: "Reinsurance Year must be the batch's.",
          holds: (r, batch) => r.reinsuranceYear === batch.year && batch.year > 0 && batch.year !== INELIGIBILITY_YEAR,
          evidence: (_, { year }) =>
            year === INELIGIBILITY_YEAR
              ? { detail: `A batch of year ${year} holds only I records: send P records in a file of their own.` }
              : { expected: year > 0 ? `${year}` : "a year such as 2027" },
        }),
    ...(carries ? [] : [noExtraFields(record, idOf)]),
    ...(carries || hasGaps ? [carriedIntact(record, idOf)] : []),
    oneRecordToALine(record, idOf),
    ...(hasInnerOutputs ? [noDoubtfulPlaceholder(record, idOf)] : []),
    ...valueWarnings(definition, idOf),
    rule({
      id: idOf(0, 52),
      record,
      source: ["P12", "P20", "P20A"].includes(record.code) ? "exhibit" : "reading",
      cite: citeRule(record, { P12: 1, P20: 2, P20A: 2 }),
      scope: "policy",
      fixedSeverity: true,
      message: `${record.code} records are not accepted while their processing is suspended.`,
      holds: (r, { batch }) => batch.suspended.length === 0 || !batch.suspended.includes(r.type.code),
    }),
    ...identityRules(definition, idOf, source),
    ...(isProducer ? producerRules(record, idOf, source) : policyRules(record, idOf, source)),
    ...parentRules(definition, idOf, source),
    ...(PARENT_TYPES.includes(record.code) ? [keepsChildrenSound(record, idOf)] : []),
  ];
}

/** Cites a record-level rule by its number, in those exhibits that have it. */
function citeRule(record: Layout, numbers: Readonly<Record<string, number>>): Citation {
  const number = numbers[record.code];
  return number === undefined ? citeOf(exhibitOf(record)) : `${exhibitOf(record)}, record-level rule ${number}`;
}

/** The field edits report these two warnings. The values are their numbers among a record type's own rules. */
export const NULL_MARK = 59;
export const PLACEHOLDER_DATE = 60;

function valueWarnings(record: Layout, idOf: RuleIdOf): PassRule[] {
  const carriedMark = (r: PassRecord): number => r.findCarried(isNullMark);
  const nullMark = rule({
    id: idOf(0, NULL_MARK),
    record,
    source: "reading",
    cite: citeOf(exhibitOf(record)),
    severity: "warning",
    message: "A field with no value should be empty.",
    note: "Export NULL as an empty field. It is a warning in optional text and in carried fields, and an error in any other field.",
    holds: (r) => carriedMark(r) < 0,
    evidence: (r) => ({
      detail: `Value ${carriedMark(r) + 1} of the line is a database's mark for no value.`,
      received: r.cells[carriedMark(r)],
      expected: "empty",
    }),
  });
  const placeholderDate = rule({
    id: idOf(0, PLACEHOLDER_DATE),
    record,
    source: "reading",
    cite: citeOf(exhibitOf(record)),
    severity: "warning",
    message: "A date should be a real one, not the placeholder that a database or spreadsheet writes for none.",
    note: "Placeholders are the days up to the end of 1900, 1 January 1970, and the days of 9999.",
  });
  return Object.values(record.fields).some(({ type }) => type === date) ? [nullMark, placeholderDate] : [nullMark];
}

function oneRecordToALine(record: typeof P10, idOf: RuleIdOf): PassRule {
  return rule({
    id: idOf(0, 58),
    record,
    source: "reading",
    cite: citeOf(exhibitOf(record)),
    fixedSeverity: true,
    message: "A line must not hold the start of another record.",
    note: "A line end seems lost. The records after the first were not judged, and are in no count. The line comes back whole.",
    holds: (r, batch) => hiddenStarts(r.cells, batch.aip).length === 0,
    evidence: (r, batch) => ({ detail: describeStarts(hiddenStarts(r.cells, batch.aip)) }),
  });
}

function noDoubtfulPlaceholder(record: typeof P10, idOf: RuleIdOf): PassRule {
  return rule({
    id: idOf(0, 50),
    record,
    source: "reading",
    cite: citeOf(exhibitOf(record)),
    message: "It must be clear whether a record keeps an empty place for an output field that stands among its fields.",
    note: "Send every field of the layout, so that the record's width shows it.",
    holds: (r) => doubtfulPlaceholder(r.type, r.cells) === undefined,
    evidence: (r) => ({
      detail: `Value ${doubtfulPlaceholder(r.type, r.cells)} is empty, and the values after it can be read either way.`,
      received: `${r.cells.length} fields`,
      expected: `${r.type.sentWidth} fields, or ${r.type.returned.indexOf(r.type.sentWidth - 1) + 1} with the empty places`,
    }),
  });
}

function noExtraFields(record: typeof P10, idOf: RuleIdOf): PassRule {
  return rule({
    id: idOf(0, 51),
    record,
    source: "reading",
    cite: citeOf(exhibitOf(record)),
    message: "A record must have no more fields than its layout.",
    note: "Empty fields at the end are ignored, and so are the output fields of a returned record sent again at full width.",
    holds: (r, batch) => r.cells.length <= r.type.sentWidth || hiddenStarts(r.cells, batch.aip).length > 0,
    evidence: (r) => {
      const extra = r.cells.findIndex((text, index) => index >= r.type.sentWidth && text !== "");
      const detail = `It has ${r.cells.length}, and ${r.type.sentWidth} are sent. Is there a stray | in a value, or an output field?`;
      return { detail, received: r.shown(extra), expected: `${r.type.sentWidth} fields` };
    },
  });
}

const isDamaged = (text: string): boolean => text.includes("\uFFFD");

function carriedIntact(record: typeof P10, idOf: RuleIdOf): PassRule {
  const damaged = (r: PassRecord): number => r.findCarried(isDamaged);
  return rule({
    id: idOf(0, 56),
    record,
    source: "reading",
    cite: citeOf(exhibitOf(record)),
    message: "A field that is carried through must be one that Winnow can return as it was sent.",
    note: "It cannot return a byte that is no character, an unclosed quote, or a | or line break within quotes.",
    holds: (r) => damaged(r) < 0,
    evidence: (r) => ({ detail: `Value ${damaged(r) + 1} of the line is not.`, received: r.shown(damaged(r)) }),
  });
}

function identityRules(record: Layout, idOf: RuleIdOf, source: RuleSource): PassRule[] {
  if (record.identity === undefined) return [];
  const { field, unique } = record.identity;
  const { number, name } = record.fields[field] as FieldRow;
  const within = record.code.startsWith("I") ? "producer and year" : "policy";
  const among = record.standalone ? "with the same field 4" : `of the ${within}`;
  const scope = unique === "batch" || number === 4 ? "in the batch" : among;
  return [
    rule({
      id: idOf(number, 62),
      record,
      field,
      source,
      cite: citeOf(exhibitOf(record), { number }),
      scope: "key",
      fixedSeverity: true,
      message: `${name} must be unique among the ${record.code} records ${scope}.`,
      note: "Every holder of a repeated key is rejected, so the order of the file decides nothing.",
      holds: (r, policy) => twinOf(r, policy) === undefined,
      evidence: (r, policy) => ({
        detail: `Line ${twinOf(r, policy)?.line} has it too. ${spreadsheetHint(r.key)?.cause ?? ""}`.trim(),
      }),
    }),
  ];
}

/** Returns the place of another record that holds the same key, if there is one. */
function twinOf(record: PassRecord, policy: PolicyRecords): Place | undefined {
  const { code, identity } = record.type;
  const isOther = ({ position }: Place): boolean => position !== record.position;
  if (identity?.unique === "batch") {
    const holders = policy.facts.holders(uniqueKey(code, record.key));
    return holders !== undefined && policy.owns(record) ? holders.first.find(isOther) : undefined;
  }
  if (!policy.repeatsKey(record) || !policy.owns(record)) return undefined;
  return policy.once(byBusinessKey).get(businessKeyOf(record))?.find(isOther);
}

function businessKeyOf(record: PassRecord): string {
  return `${record.type.code}|${record.text("reinsuranceYear")}|${record.cells[3]}|${record.key}`;
}

function byBusinessKey(policy: PolicyRecords): Map<string, PassRecord[]> {
  return indexBy(
    policy.records.filter((record) => policy.owns(record)),
    businessKeyOf,
  );
}

function policyRules(record: typeof P10, idOf: RuleIdOf, source: RuleSource): PassRule[] {
  if (record.code === "P10" || record.deletes || record.standalone) return [];
  return [
    rule({
      id: idOf(4, 61),
      record,
      field: "policyKey",
      source,
      cite: citeOf(exhibitOf(record), { number: 4 }),
      scope: "parent",
      message: "AIP Policy Producer Key must match a P10 in this batch.",
      note: "Send the policy's P10 with every batch that has records of it.",
      holds: (r, policy) => policy.producer !== undefined || r.policyKey === undefined,
    }),
    rule({
      id: idOf(0, 53),
      record,
      source: record.code === "P12" ? "exhibit" : "reading",
      cite: citeRule(record, { P12: 2 }),
      scope: "parent",
      message: "The policy's P10 must be accepted in this batch.",
      fallsWith: (_, policy) => policy.producer,
    }),
  ];
}

function producerRules(record: Layout, idOf: RuleIdOf, source: RuleSource): PassRule[] {
  const fall = rule({
    id: idOf(0, 55),
    record,
    source: "exhibit",
    cite: citeRule(record, { I65: 5 }),
    scope: "fall",
    message: "If any record of an ineligible producer is rejected, all the producer's records are.",
    fallsWith: (_, { culprit }) => culprit,
  });
  if (record.code === "I60") return [fall];
  const needsI60 = rule({
    id: idOf(4, 61),
    record,
    field: "producerKey",
    source,
    cite: citeOf(exhibitOf(record), { number: 4 }),
    scope: "parent",
    message: "AIP Ineligible Producer Key must match an I60 in this batch.",
    holds: (r, producer) => producer.ofType("I60").length > 0 || r.value(r.field("producerKey")) === undefined,
  });
  return [needsI60, fall];
}

function parentRules(record: Layout, idOf: RuleIdOf, source: RuleSource): PassRule[] {
  if (record.parent === undefined) return [];
  const { record: parent, field } = record.parent;
  const { number, name } = record.fields[field] as FieldRow;
  return [
    rule({
      id: idOf(number, 61),
      record,
      field,
      source,
      cite: citeOf(exhibitOf(record), { number }),
      scope: "parent",
      message: `${name} must match a ${parent} ${record.standalone ? "" : "of the policy "}in this batch.`,
      holds: (r, policy) => policy.find(parent, r.text(field)) !== undefined || r.value(r.field(field)) === undefined,
    }),
    rule({
      id: idOf(0, 54),
      record,
      source: "reading",
      cite: citeOf(exhibitOf(record)),
      scope: "parent",
      message: `The ${parent} that it names must be accepted in this batch.`,
      fallsWith: (r, policy) => policy.find(parent, r.text(field)),
    }),
  ];
}

function keepsChildrenSound(record: typeof P10, idOf: RuleIdOf): PassRule {
  return rule({
    id: idOf(0, 57),
    record,
    source: "reading",
    cite: citeOf(exhibitOf(record)),
    severity: "warning",
    scope: "aftermath",
    message: "A changed record should not leave a stored record that would now be rejected.",
    note: "The stored record still stands. Send it again, corrected, or change this one back.",
    holds: (r, aftermath) => aftermath.childrenBrokenBy(r) === undefined,
    evidence: (r, aftermath) => aftermath.childrenBrokenBy(r) ?? {},
  });
}
