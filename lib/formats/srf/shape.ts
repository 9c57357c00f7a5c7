import type { Finding } from "../../edits/finding.ts";
import type { Layout } from "./layout.ts";
import { LAYOUT_OF_CODE } from "./layouts.ts";
import { RECORD_LENGTH } from "./recognise.ts";
import { STRUCTURE } from "./structure-rules.ts";

const FORBIDDEN = /[^ -~]/;

/** What is wrong with a line whatever its place in the file: its code, its length, its characters. */
export function shapeFindings(text: string, layout: Layout | undefined): Finding[] {
  const findings: Finding[] = [];
  if (layout === undefined) {
    const received = text.slice(0, 2).replace(/[^ -~]/g, "\uFFFD");
    const capitals = received.toUpperCase();
    const hint = LAYOUT_OF_CODE.has(capitals) && { detail: "Codes are in capital letters.", expected: capitals };
    return [{ rule: STRUCTURE.recordCode, received, ...hint }];
  }
  if (text.length !== RECORD_LENGTH)
    findings.push({
      rule: STRUCTURE.length,
      detail: lengthCause(text),
      received: `${text.length}`,
      expected: `${RECORD_LENGTH}`,
      difference: `${text.length - RECORD_LENGTH}`,
    });
  const at = text.slice(0, layout.fillerStart).search(FORBIDDEN);
  if (at >= 0)
    findings.push({
      rule: STRUCTURE.characters,
      field: layout.fields.find(({ end }) => at < end)?.label,
      detail: `The first other one is at position ${at + 1}.`,
      received: `hexadecimal ${text.charCodeAt(at).toString(16).toUpperCase().padStart(2, "0")}`,
    });
  return findings;
}

function lengthCause(text: string): string | undefined {
  if (text.length < RECORD_LENGTH)
    return text.endsWith(" ")
      ? "A field or the filler is too short."
      : "Its trailing blanks seem trimmed; pad it to 850.";
  if (/[\xc2-\xf4][\x80-\xbf]/.test(text))
    return "It seems to hold UTF-8, in which an accent takes more than one byte.";
  return text.length % RECORD_LENGTH === 0 ? "A line end seems to be missing." : undefined;
}
