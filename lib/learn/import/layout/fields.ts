import { Refusal } from "../../../core/refusal.ts";
import { restatedRow } from "../../../formats/pass/layouts/field-entries.ts";
import type { Layout } from "../../../formats/pass/layouts/layout.ts";
import { HEADER_FIELDS } from "../../../formats/pass/layouts/layout.ts";
import type { FieldEntry } from "../../../formats/pass/layouts/layout-file-schema.ts";
import type { Doubt, ExhibitField } from "../exhibit.ts";
import type { Kind } from "../sentences/terms.ts";
import { kindOfEntry, kindOfLabel, lengthOfLabel, type TypeEntry, typeEntryOf } from "./field-types.ts";
import type { OwnField } from "./own-fields.ts";

/** A field of the exhibit, with its entry in the layout file before any sentence is added. */
export interface PlacedField {
  readonly field: ExhibitField;
  readonly own: OwnField | undefined;
  readonly entry: FieldEntry;
  readonly kind: Kind;
  readonly isRequired: boolean;
}

const LONGEST_NAME = 200;
const PERSONAL =
  /\b(?:SSN|EIN|Social Security|Tax ID|(?:First|Middle|Last|Business|Contact) Name|Birth|Address|Phone|E-?mail)\b/i;
const MAY_BE_EMPTY =
  /\b(?:required|entered|submitted|reported|empty|null|blank|optional)\b.*\b(?:when|if|unless)\b|^(?:when|if)\b.*\b(?:required|empty|null|blank)\b|\b(?:otherwise|or)(?: must)?(?: be)? (?:empty|null|blank)\b/i;

/** `exhibit` names the exhibit that Winnow's own layout follows, if it follows one. Any difference from it is a doubt. */
export function placeField(
  field: ExhibitField,
  own: OwnField | undefined,
  exhibit: Layout["exhibit"],
  doubts: Doubt[],
): PlacedField {
  const { number, line } = field;
  const doubt = (text: string, hidesRule = false): void => void doubts.push({ field: number, line, text, hidesRule });
  const differs = (ours: string, theirs: string): void => {
    if (exhibit !== undefined)
      doubt(`It is ${theirs} here, and ${ours} in Winnow's ${exhibit}. This text was followed.`);
  };
  const name = field.name.slice(0, LONGEST_NAME);
  const isRenamed = own !== undefined && own.row.name.toLowerCase() !== name.toLowerCase();
  const named = { number, name, ...(isRenamed && { was: own.row.name }) };
  if (own === undefined) differs("lacking", "a field");
  else if (own.number !== number) differs(`field ${own.number}`, `field ${number}`);

  if (field.output || own?.row.output) {
    if (!field.output) doubt("It has no * under Output, but Winnow fills it, so it was taken as an output field.");
    return { field, own, entry: { ...named, output: true }, kind: "other", isRequired: false };
  }
  const read = typeEntryOf(field, doubt);
  const type = own === undefined ? read : restatedType(field, read, own, exhibit !== undefined, doubt);
  if (own !== undefined && type.type !== undefined) differs(own.row.type.label, describedType(field));
  const isRequired = requirementOf(field, own, doubt);
  if (own !== undefined && isRequired !== (own.row.required ?? false))
    differs(isRequired ? "optional" : "required", isRequired ? "required" : "optional");
  doubtFlags(field, own?.isStructure === true || (own !== undefined && exhibit !== undefined), isRequired, doubt);
  const isSensitive =
    number > HEADER_FIELDS && !own?.row.kept && PERSONAL.test(name) && !/\b(?:Key|Code|Flag)$/.test(name);
  return {
    field,
    own,
    entry: {
      ...named,
      ...type,
      ...((isRequired || own?.row.required) && { required: isRequired }),
      ...(isSensitive && { sensitive: true }),
    },
    kind: own === undefined || type.type !== undefined ? kindOfEntry(type) : kindOfLabel(own.row.type.label),
    isRequired,
  };
}

/** Winnow's type stays where the exhibit agrees with it, as it may know more: that a county's code is three digits, say. */
function restatedType(
  field: ExhibitField,
  read: TypeEntry,
  own: OwnField,
  followsExhibit: boolean,
  doubt: (text: string) => void,
): TypeEntry {
  const { type } = own.row;
  const kind = kindOfLabel(type.label);
  const length = lengthOfLabel(type.label);
  if (field.type === undefined || field.length === undefined) return {};
  if (
    kindOfEntry(read) !== kind ||
    !takesType(own, read, followsExhibit) ||
    (own.number < HEADER_FIELDS && field.length !== length)
  ) {
    doubt(`It reads ${describedType(field)}, but Winnow's rules need it to be ${type.label}, which was kept.`);
    return {};
  }
  if (field.length !== length) return read;
  const largest = read.format?.replace("S", "") ?? "";
  const hasOtherFormat =
    read.format !== undefined && (!followsExhibit || (largest.length <= length && !type.fits(largest)));
  if (!hasOtherFormat) return read.length === undefined ? {} : { length };
  // The loader keeps a type that an exhibit gave, unless the sign is stated too.
  return followsExhibit ? { ...read, signed: read.format?.startsWith("S") } : read;
}

function describedType({ type, length, format }: ExhibitField): string {
  return `${type} ${length} ${format}`.trim();
}

/** Whether Winnow's rules could still read its field if it had this type. */
function takesType({ number, row }: OwnField, type: TypeEntry, isSettled: boolean): boolean {
  const refusal = new Refusal("bad-layout", "The type does not fit.");
  try {
    restatedRow(row, { number, name: row.name, ...type }, isSettled, () => {
      throw refusal;
    });
    return true;
  } catch (error) {
    if (error !== refusal) throw error;
    return false;
  }
}

function requirementOf(field: ExhibitField, own: OwnField | undefined, doubt: (text: string) => void): boolean {
  if (own?.isStructure || field.number <= HEADER_FIELDS) {
    if (field.required === "no")
      doubt("It has no Y under Req?, but it stays required, since the record is filed by it.");
    return true;
  }
  if (field.required === "unsure" || field.required === "absent") return own?.row.required ?? false;
  if (field.required === "no") return false;
  const exception = field.sentences.find((sentence) => MAY_BE_EMPTY.test(sentence));
  if (exception !== undefined)
    doubt(`It has a Y under Req?, but was taken as optional because of this sentence: ${exception}`);
  return exception === undefined;
}

/** Batches report an unread Req? flag as not checked, unless Winnow knows from elsewhere whether the field is required. */
function doubtFlags(
  { name, required, businessKey }: ExhibitField,
  isKnown: boolean,
  isRequired: boolean,
  doubt: (text: string, hidesRule?: boolean) => void,
): void {
  const taken = isRequired ? "It stays required, as Winnow has it." : "It was not made required.";
  const cause =
    businessKey === "unsure"
      ? `${name} has a flag, but the text does not show whether it is under BUS Key or under Req?.`
      : `${name} has a mark under Req? that is not a Y.`;
  if (required === "unsure") doubt(`${cause} ${taken}`, !isKnown && !isRequired);
  else if (businessKey === "unsure")
    doubt(`${name} has a mark under BUS Key that is not a Y, and it was not taken for one.`);
}
