import type { FieldEntry } from "../../../formats/pass/layouts/layout-file-schema.ts";
import type { ExhibitField } from "../exhibit.ts";
import type { Kind } from "../sentences/terms.ts";

export type TypeEntry = Pick<FieldEntry, "type" | "length" | "format" | "signed">;

/** A field whose length cannot be read gets this one, so that no good value is rejected for its length. */
const UNKNOWN_LENGTH = 1000;
const DATE_LENGTH = 8;
/** Larger whole numbers are not exact in JavaScript. */
const MOST_WHOLE_DIGITS = 15;

/** The layout file's type for a field's Data Type, Max Length and Format. */
export function typeEntryOf(field: ExhibitField, doubt: (text: string) => void): TypeEntry {
  const { type, length } = field;
  const format = field.format.replaceAll("YYYY", "CCYY");
  if (type === "Date/Time" || (type === "Date" && /hh/i.test(format))) return { type: "datetime" };
  if (format === "CCYY" && (length ?? 4) === 4) return { type: "year" };
  if ((type === "Date" && format === "") || format === "CCYYMMDD") {
    if ((length ?? DATE_LENGTH) === DATE_LENGTH) return { type: "date" };
    if (format !== "") {
      doubt(`The length is ${length}, but the format has ${DATE_LENGTH} characters. The format was followed.`);
      return { type: "date" };
    }
  }
  if (type === "Numeric" && length !== undefined) return numberEntryOf(field, length, doubt);
  if (type === "Date")
    doubt(`Winnow has no date of length ${length} and format "${format}". The field is taken as text.`);
  return { type: "character", length: length ?? UNKNOWN_LENGTH };
}

function numberEntryOf(
  { name, format, sentences }: ExhibitField,
  length: number,
  doubt: (text: string) => void,
): TypeEntry {
  const isAmount = /\bAmount$/.test(name);
  const mayBeNegative = sentences.some((text) => /negative (?:sign|symbol)|(?:may|can) be negative/i.test(text));
  const whole: TypeEntry =
    length > MOST_WHOLE_DIGITS
      ? { type: "decimal", format: `${mayBeNegative ? "S" : ""}${"9".repeat(length)}`, length }
      : { type: "whole", length, ...(mayBeNegative && { signed: true }) };
  if (format === "") return whole;

  const picture = format
    .replace(/9\((\d{1,2})\)/g, (_, count: string) => "9".repeat(Number(count)))
    .replace(/[, ]/g, "")
    .replace(/[#Z]/g, "9")
    .replace("V", ".");
  const [, sign, before, decimals] = /^([S$+-]?)(9+|0?)(?:\.(9+))?$/.exec(picture) ?? [];
  const unsigned = `${before}${decimals === undefined ? "" : `.${decimals}`}`;
  const excess = unsigned.length - length;
  if (before === undefined || !unsigned.includes("9") || excess > 2) {
    doubt(`The format reads "${format}", which does not fit a number of length ${length}. It was not used.`);
    return { type: "decimal", length, signed: true };
  }
  if (sign === "$") doubt(`The format reads "${format}". Its $ was taken for an S, which allows a minus sign.`);
  if (excess > 0)
    doubt(`The format "${format}" is longer than the length of ${length}. No value may be longer than ${length}.`);
  // A length of one more than the format leaves room for a sign, and an amount with cents may always have one.
  const hasRoomForSign = excess === -1 && (isAmount || decimals !== undefined);
  const signed = sign !== "" || mayBeNegative || hasRoomForSign || (isAmount && decimals === "99");
  if (decimals === undefined && !signed) {
    if (excess < 0) doubt(`The format "${format}" is shorter than the length of ${length}. The length was followed.`);
    return whole;
  }
  return { type: "decimal", format: `${signed ? "S" : ""}${unsigned}`, length };
}

export function kindOfEntry({ type }: TypeEntry): Kind {
  if (type === "character") return "text";
  if (type === "date") return "date";
  return type === "datetime" ? "other" : "number";
}

/** `label` is a type of Winnow's as an exhibit would give it, such as "Numeric 13". */
export function kindOfLabel(label: string): Kind {
  const kinds: Readonly<Record<string, Kind>> = { Character: "text", Numeric: "number", Date: "date" };
  return kinds[label.split(" ")[0] as string] ?? "other";
}

export function lengthOfLabel(label: string): number {
  return Number(label.split(" ")[1]);
}
