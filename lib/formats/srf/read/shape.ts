import { encodeFixedWidth, type FixedWidthShape } from "../../../input/fixed-width.ts";
import type { Finding } from "../../../rules/finding.ts";
import type { Layout } from "../layouts/layout.ts";
import { LAYOUT_OF_CODE } from "../layouts/layouts.ts";
import { STRUCTURE } from "../rules/structure.ts";
import { describeHidden } from "./hidden-records.ts";
import { RECORD_LENGTH } from "./recognise.ts";

type Encoding = FixedWidthShape["encoding"];

const NOT_PRINTABLE_ASCII = /[^ -~]/;
/** This matches any character that the EBCDIC bytes 40 to FF do not decode to. */
const NOT_ABOVE_3F = /[^ -~\x9f-\xff]/;
const BLANKS = " ".repeat(RECORD_LENGTH);

export function hasTextInFiller(text: string, { fillerStart }: Layout): boolean {
  return text.length === RECORD_LENGTH && text.slice(fillerStart) !== BLANKS.slice(fillerStart);
}

/** Checks a line's code, length and characters, none of which depend on its place in the file. */
export function shapeFindings(text: string, layout: Layout | undefined, encoding: Encoding): Finding[] {
  const isUsual = layout !== undefined && text.length === RECORD_LENGTH && !hasTextInFiller(text, layout);
  const lostLineEnd = isUsual ? undefined : describeHidden(text, layout);
  if (layout === undefined) return [unknownCode(text, lostLineEnd)];

  const findings: Finding[] = [];
  if (text.length !== RECORD_LENGTH)
    findings.push({
      rule: STRUCTURE.length,
      detail: lostLineEnd ?? lengthCause(text, encoding),
      received: `${text.length}`,
      expected: `${RECORD_LENGTH}`,
      difference: `${text.length - RECORD_LENGTH}`,
    });
  else if (lostLineEnd !== undefined) findings.push({ rule: STRUCTURE.oneRecord, detail: lostLineEnd });
  const at = text.slice(0, layout.fillerStart).search(encoding === "ebcdic" ? NOT_ABOVE_3F : NOT_PRINTABLE_ASCII);
  if (at >= 0)
    findings.push({
      rule: STRUCTURE.characters,
      field: layout.fields.find(({ end }) => at < end)?.label,
      detail: `The first other one is at position ${at + 1}.`,
      received: `hexadecimal ${asSent(text.charAt(at), encoding)}`,
    });
  return findings;
}

/** Returns the character's code in the file's own encoding, in hexadecimal. */
function asSent(character: string, encoding: Encoding): string {
  const code = encoding === "ebcdic" ? encodeFixedWidth(character, encoding).readUInt8() : character.charCodeAt(0);
  return code.toString(16).toUpperCase().padStart(2, "0");
}

function unknownCode(text: string, detail: string | undefined): Finding {
  const received = text.slice(0, 2).replace(/[^ -~]/g, "\uFFFD");
  const capitals = received.toUpperCase();
  const hint = LAYOUT_OF_CODE.has(capitals) && {
    detail: detail ?? "Codes are in capital letters.",
    expected: capitals,
  };
  return { rule: STRUCTURE.recordCode, received, detail, ...hint };
}

function lengthCause(text: string, encoding: Encoding): string | undefined {
  if (text.length < RECORD_LENGTH)
    return text.endsWith(" ")
      ? "A field or the filler is too short."
      : "Its trailing blanks seem trimmed; pad it to 850.";
  if (encoding === "ascii" && /[\xc2-\xf4][\x80-\xbf]/.test(text))
    return "It seems to hold UTF-8, in which an accent takes more than one byte.";
  return text.length % RECORD_LENGTH === 0 ? "A line end seems to be missing." : undefined;
}
