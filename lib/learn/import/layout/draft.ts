import { builtInSentences, fingerprintOf } from "../../../formats/pass/exhibit-sentences.ts";
import {
  type Arrangement,
  type Arrangements,
  arrange,
  builtInArrangements,
} from "../../../formats/pass/layouts/arrangement.ts";
import { HEADER_FIELDS, POLICY_HEADER, PRODUCER_HEADER, usualOutputs } from "../../../formats/pass/layouts/layout.ts";
import type { RecordEntry } from "../../../formats/pass/layouts/layout-file-schema.ts";
import { counted } from "../../../values/words.ts";
import type { Doubt, Exhibit, ExhibitField } from "../exhibit.ts";
import { isMisspelling } from "../spelling.ts";
import { type PlacedField, placeField } from "./fields.ts";
import { outcomeOf } from "./outcomes.ts";
import { matchOwnFields, type OwnField, ownFieldsOf, restoreLostRows } from "./own-fields.ts";
import { BUILT_IN, type ImportedRecord, keyNameOf, NOT_CHECKED, type Outcome } from "./record.ts";
import { type Relations, relationsOf } from "./relations.ts";
import { vocabularyOf } from "./vocabulary.ts";

export interface DraftSentence extends Outcome {
  /** The number of the field in whose row it stands. A record-level sentence has none. */
  readonly field: number | undefined;
  readonly text: string;
}

/** An exhibit as a layout file's entry for its record type, with its sentences not yet added. */
export interface Draft {
  readonly name: string;
  readonly entry: RecordEntry;
  readonly sentences: readonly DraftSentence[];
  readonly doubts: readonly Doubt[];
}

/** After "For nursery:" or "The following apply when…", no later sentence of the cell can be taken to hold always. */
const LEAD_IN =
  /^(?:For|When|If)\b[^:]*:|\b[Tt]he following (?:(?:edits|rules) )?(?:only )?(?:appl(?:y|ies)|are applicable)\b/;

/** `known` holds the record types as the layout files before this one leave them. */
export function draftOf(exhibit: Exhibit, year: number, known: Arrangements["records"]): Draft {
  const doubts = [...exhibit.doubts];
  const builtIn = builtInArrangements(year).records.get(exhibit.code);
  const others = new Map([...known].filter(([code]) => code !== exhibit.code));
  const root = rootOf(exhibit, others, builtIn);
  const own = ownFieldsOf(builtIn ?? blankLayout(exhibit.code, year)).filter(
    ({ number }) => number !== HEADER_FIELDS || builtIn !== undefined || root !== undefined,
  );
  const matches = matchOwnFields(exhibit.fields, own, doubts);
  const followed = builtIn?.layout.exhibit;
  const rows = restoreLostRows(exhibit.fields, own, matches, followed !== undefined);
  doubts.push(...gapDoubts(exhibit.fields, rows));
  const fields = rows.map((field) => placeField(field, matches.get(field), followed, doubts));
  const record: ImportedRecord = { exhibit, fields, builtIn, others, root };
  const relations = relationsOf(record, doubts);
  const context = { record, relations, vocabulary: vocabularyOf(record, relations.ancestors) };
  const implemented = builtInSentences(followed);
  const read = (texts: readonly string[], placed?: PlacedField): DraftSentence[] =>
    texts.map((text, at) => {
      const isLedIn = texts.slice(0, at).some((earlier) => LEAD_IN.test(earlier));
      const outcome = isLedIn ? NOT_CHECKED : outcomeOf(text, placed, context);
      return { field: placed?.field.number, text, ...(implemented.has(fingerprintOf(text)) ? BUILT_IN : outcome) };
    });
  const sentences = [...fields.flatMap((placed) => read(placed.field.sentences, placed)), ...read(exhibit.sentences)];
  const found = new Set(sentences.map(({ text }) => fingerprintOf(text)));
  const gone = [...implemented].filter((fingerprint) => !found.has(fingerprint)).length;
  if (gone > 0)
    doubts.push({
      text: `This text lacks or rewords ${counted(gone, "sentence")} of ${followed}, whose rules still apply. "winnow rules ${exhibit.code}" lists them, and a layout file can make most of them warnings.`,
    });
  const name = builtIn?.layout.name ?? nameOf(exhibit, relations, doubts);
  const lacking = own.filter((each) => ![...matches.values()].includes(each));
  return { name, entry: entryOf(record, name, relations, lacking, doubts), sentences, doubts };
}

function gapDoubts(read: readonly ExhibitField[], restored: readonly ExhibitField[]): Doubt[] {
  return restored.flatMap((field, index) => {
    const { number, line, name } = field;
    const first = (restored[index - 1]?.number ?? 0) + 1;
    if (!read.includes(field))
      return { field: number, line, text: `The text has no row for it. Winnow's "${name}" was put there.` };
    if (first === number) return [];
    const missing = first === number - 1 ? `field ${first}` : `fields ${first} to ${number - 1}`;
    const text = `The text has no row for ${missing}. Winnow takes a missing field to be sent, and does not edit it. If it is an output field, every later field is read from the wrong place.`;
    return { field: first, line, text, hidesRule: true };
  });
}

/** What every new record type has: fields 1 to 4, and the output fields. */
function blankLayout(code: string, year: number): Arrangement {
  const header = code.startsWith("I") ? PRODUCER_HEADER : POLICY_HEADER;
  return arrange({ code, name: code, ruleBase: 0, fields: { ...header, ...usualOutputs(HEADER_FIELDS + 1) } }, year);
}

/** A record belongs to a policy or a producer if its field 4 is their key. */
function rootOf(
  { code, fields }: Exhibit,
  others: Arrangements["records"],
  builtIn: Arrangement | undefined,
): string | undefined {
  const { name } = code.startsWith("I") ? PRODUCER_HEADER.producerKey : POLICY_HEADER.policyKey;
  const fourth = [...Object.values(builtIn?.layout.fields ?? {}), ...fields].find(
    ({ number }) => number === HEADER_FIELDS,
  );
  if (fourth !== undefined && !isMisspelling(name, fourth.name)) return undefined;
  // The record that deletes a policy has the same key, but not the same name.
  return [...others].find(([, other]) => keyNameOf(other) === name && name.includes(other.layout.name))?.[0];
}

/** A scan may cut the name in the page header short, and the record's key often spells it out. */
function nameOf({ code, name }: Exhibit, { key }: Relations, doubts: Doubt[]): string {
  const fromKey = /^AIP (.+) Key$/.exec(key?.field.name ?? "")?.[1];
  const isCut = name !== undefined && fromKey?.startsWith(name) && /^\w/.test(fromKey.slice(name.length));
  if (name !== undefined && !isCut) return name.replaceAll("|", " ").slice(0, 200);
  doubts.push({ text: `The Record Name cannot be read, and was taken as "${fromKey ?? code}".` });
  return fromKey ?? code;
}

function entryOf(
  record: ImportedRecord,
  name: string,
  { key, parent }: Relations,
  lacking: readonly OwnField[],
  doubts: Doubt[],
): RecordEntry {
  const { exhibit, fields, builtIn, root } = record;
  const last = (exhibit.fields.at(-1) as ExhibitField).number;
  // Every exhibit ends with output fields, so a text that does not has lost its last pages.
  const isComplete = fields.some(({ own }) => own?.id === "processResultCode");
  if (!isComplete)
    doubts.push({
      text: `The text ends at field ${last}, without the output fields that end every exhibit. If pages are missing, import it again with them.`,
    });
  const taken = new Set(fields.map(({ field }) => field.number));
  const sent = lacking.filter(({ row, number }) => !row.output && number > HEADER_FIELDS);
  const unplaced = sent.filter(({ number }) => isComplete || taken.has(number));
  for (const { row } of unplaced)
    doubts.push({
      text: `Winnow's field "${row.name}" is not in the exhibit, so the rules that need it are not checked. If the exhibit has it under another name, give that field "was": "${row.name}".`,
    });
  const isNew = builtIn === undefined;
  return {
    code: exhibit.code,
    ...(isNew && { name }),
    ...(isComplete && { complete: true }),
    ...(!isComplete && unplaced.length > 0 && { unplaced: unplaced.map(({ row }) => row.name) }),
    ...(isNew && root === undefined && { standalone: true }),
    ...(isNew && key !== undefined && { key: key.field.number }),
    ...(isNew && parent !== undefined && { parent: { record: parent.record, field: parent.field.field.number } }),
    fields: fields.map(({ entry }) => entry),
  };
}
