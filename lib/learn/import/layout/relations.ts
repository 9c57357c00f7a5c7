import { LAYOUTS } from "../../../formats/pass/layouts/index.ts";
import { HEADER_FIELDS } from "../../../formats/pass/layouts/layout.ts";
import type { Doubt } from "../exhibit.ts";
import { squeezed } from "../spelling.ts";
import type { PlacedField } from "./fields.ts";
import { BUILT_IN, codesIn, type ImportedRecord, keyNameOf, NOT_CHECKED, type Outcome } from "./record.ts";

/** How a record is told from others of its type, and which records it hangs from. */
export interface Relations {
  readonly key: PlacedField | undefined;
  readonly parent: { readonly record: string; readonly field: PlacedField } | undefined;
  /** The codes of its parent, its parent's parent and so on, ending with the policy or producer record. */
  readonly ancestors: readonly string[];
}

const HAS_CONDITION = /\b(?:when|if|unless|except|not|or)\b/i;
const UNIQUE = /\bmust be unique\b/i;
const MATCHES = /\bmust (?:match|equal|exist (?:on|in)|be (?:a )?valid)\b[^.;]*\b[A-Z]\d\d[A-Z]?"?(?: records?)?\.?$/i;

const NEEDS_PARENT = [
  /^The (?:pre|pro)ce+ding [^.;]* record (?:in this batch )?must be accepted for (?:the|this) [^.;]*record to be accepted\.?$/i,
  /^For (?:the|this) [^.;]*record to be accepted,? there must be a corresponding [^.;]* record accepted in this batch\.?$/i,
  /^(?:The )?parent [^.;]* record must be (?:accepted|free of errors) for this \w+ to be accepted\.?$/i,
  /^(?:The )?record must have an associated [^.;]* record in the current batch\.?$/i,
];

/** Whether a record-level sentence says only that the record stands or falls with another in its batch. */
export function needsParent(sentence: string): boolean {
  return NEEDS_PARENT.some((pattern) => pattern.test(sentence)) && !/\b(?:if|unless|except|or)\b/.test(sentence);
}

/** The record type whose key a sentence says that the field must be. */
function namedBy(sentence: string, { field }: PlacedField, { exhibit }: ImportedRecord): string | undefined {
  const [code, another] = codesIn(sentence);
  const isAboutKey =
    /\bKey$/.test(field.name) &&
    squeezed(sentence.replace(/^The /, "")).startsWith(squeezed(field.alias ?? field.name));
  const isPlain = MATCHES.test(sentence) && !HAS_CONDITION.test(sentence) && another === undefined;
  return isAboutKey && isPlain && code !== exhibit.code ? code : undefined;
}

/** The record type that has a key of this field's name. */
function keyHolder({ field }: PlacedField, { others }: ImportedRecord): string | undefined {
  return [...others].find(([, other]) => squeezed(keyNameOf(other) ?? "") === squeezed(field.name))?.[0];
}

export function relationsOf(record: ImportedRecord, doubts: Doubt[]): Relations {
  const { fields, builtIn, others, root } = record;
  const withId = (id: string | undefined): PlacedField | undefined => fields.find(({ own }) => own && own.id === id);
  const builtInParent = builtIn?.layout.parent;
  const parentField = withId(builtInParent?.field);
  const parent = builtIn
    ? builtInParent && parentField && { record: builtInParent.record, field: parentField }
    : parentOf(record);
  const ancestors: string[] = [];
  for (let code = parent?.record; code !== undefined; code = others.get(code)?.layout.parent?.record)
    ancestors.push(code);
  const key = builtIn ? withId(builtIn.layout.identity?.field) : keyOf(record, doubts);
  if (builtIn === undefined) doubtUnstatedParents(record, [key, parent?.field], doubts);
  return { key, parent, ancestors: root === undefined ? ancestors : [...ancestors, root] };
}

/**
 * A parent must come in the same batch, which Winnow asks of the first record type that an exhibit calls a parent. A
 * later one is chosen only if it is an added type, as Winnow's own may have been accepted in an earlier batch.
 */
function parentOf(record: ImportedRecord): Relations["parent"] {
  const needed = record.exhibit.sentences.filter(needsParent).flatMap(codesIn);
  const parents = record.fields.flatMap((field) => {
    const holder = keyHolder(field, record);
    const called = field.field.sentences.filter((sentence) => /\b(?:parent|corresponding)\b/i.test(sentence));
    const code =
      called.flatMap((sentence) => namedBy(sentence, field, record) ?? [])[0] ?? needed.find((each) => each === holder);
    const other = code === undefined ? undefined : record.others.get(code)?.layout;
    const isInPolicy =
      record.root !== undefined && other?.fields[other.identity?.field ?? ""]?.number !== HEADER_FIELDS;
    const isParent = field.isRequired && field.field.number > HEADER_FIELDS && isInPolicy;
    return other?.identity && isParent ? [{ record: other.code, field }] : [];
  });
  return parents.findLast((each) => !LAYOUTS.some(({ code }) => code === each.record)) ?? parents[0];
}

function doubtUnstatedParents(
  record: ImportedRecord,
  settled: readonly (PlacedField | undefined)[],
  doubts: Doubt[],
): void {
  for (const placed of record.fields) {
    const { number, line, sentences, output } = placed.field;
    const holder = keyHolder(placed, record);
    if (holder === undefined || output || number <= HEADER_FIELDS || settled.includes(placed)) continue;
    if (!sentences.some((sentence) => namedBy(sentence, placed, record)))
      doubts.push({
        field: number,
        line,
        text: `It has the name of ${holder}'s key, but no sentence says that it must match that record. If it must, add "names": "${holder}".`,
      });
  }
}

function keyOf(record: ImportedRecord, doubts: Doubt[]): PlacedField | undefined {
  // A parent's key is often called unique too. Only the record's own bears the record's name.
  const isNamedAfterRecord = ({ field }: PlacedField): boolean =>
    squeezed(field.name).startsWith(squeezed(`AIP ${record.exhibit.name ?? record.exhibit.code}`));
  const candidates = record.fields.filter(
    (placed) =>
      !placed.entry.output &&
      placed.field.number >= HEADER_FIELDS + Number(record.root !== undefined) &&
      (keyHolder(placed, record) === undefined || isNamedAfterRecord(placed)) &&
      !placed.field.sentences.some((sentence) => namedBy(sentence, placed, record)),
  );
  const unique = candidates.filter(({ field }) =>
    field.sentences.some((text) => UNIQUE.test(text) && !HAS_CONDITION.test(text)),
  );
  const flagged = candidates.filter(({ field }) => field.businessKey === "yes");
  const key =
    unique.findLast(({ field }) => /\bKey$/.test(field.name)) ??
    (unique.length === 1 && !unique[0]?.entry.sensitive ? unique[0] : undefined) ??
    (flagged.length === 1 && !flagged[0]?.entry.sensitive ? flagged[0] : undefined);
  if (key === undefined && record.root !== undefined)
    doubts.push({
      text: 'No one field is said to be unique, so the records that a batch sends for a policy replace all its stored ones. If the record has a key, add "key".',
    });
  return key;
}

/** Reads a sentence about a key: that it is unique, or that it matches another record. Undefined for any other. */
export function relationOutcome(
  sentence: string,
  placed: PlacedField,
  record: ImportedRecord,
  relations: Relations,
): Outcome | undefined {
  const { builtIn, root } = record;
  const { number } = placed.field;
  if (UNIQUE.test(sentence)) {
    if (placed !== relations.key || HAS_CONDITION.test(sentence)) return NOT_CHECKED;
    // A layout file can make a key unique only within its policy, so a wider claim is partly checked.
    const isWithinPolicy = /\b(?:Policy|Producer Key|parent|corresponding)\b/.test(sentence.split(UNIQUE)[1] ?? "");
    const isWhole = isWithinPolicy || number === HEADER_FIELDS || builtIn?.layout.identity?.unique === "batch";
    return { status: !isWhole ? "partly-checked" : builtIn ? "built-in" : "rule" };
  }
  const code = namedBy(sentence, placed, record);
  if (code === undefined) return claimOutcome(sentence, placed, record, relations);
  if (number === HEADER_FIELDS && code === root) return BUILT_IN;
  if (placed === relations.parent?.field && code === relations.parent.record)
    return builtIn ? BUILT_IN : { status: "rule" };
  if (builtIn?.layout.links?.[placed.own?.id ?? ""] === code) return BUILT_IN;
  // A field that only repeats a value of the other record does not hold its key.
  const other = record.others.get(code);
  if (
    other === undefined ||
    !squeezed(placed.field.name).endsWith(squeezed((keyNameOf(other) ?? "?").replace(/^AIP /, "")))
  )
    return NOT_CHECKED;
  return {
    status: "rule",
    add: ({ fields }) => Object.assign(fields.find((field) => field.number === number) ?? {}, { names: code }),
  };
}

/** A record whose Claim Number must be that of a claim's own record is an indemnity, and its amount counts in the claim. */
function claimOutcome(
  sentence: string,
  placed: PlacedField,
  record: ImportedRecord,
  { key }: Relations,
): Outcome | undefined {
  const [code = "", another] = codesIn(sentence);
  const other = record.others.get(code)?.layout;
  const isAboutClaim =
    other?.fields.claimNumber?.name === placed.field.name && other.amount === undefined && another === undefined;
  if (!isAboutClaim || !MATCHES.test(sentence) || HAS_CONDITION.test(sentence)) return undefined;
  if (record.builtIn !== undefined) return placed.own?.id === "claimNumber" ? BUILT_IN : NOT_CHECKED;
  const amounts = record.fields.filter(
    ({ field, kind }) => kind === "number" && /^(?:AIP )?Indemnity Amount$/.test(field.name),
  );
  const [amount] = amounts;
  if (amount === undefined || amounts.length > 1 || key === undefined) return NOT_CHECKED;
  return {
    status: "rule",
    add: (entry) => Object.assign(entry, { claimNumber: placed.field.number, amount: amount.field.number }),
  };
}
