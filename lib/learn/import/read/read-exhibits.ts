import { commonest } from "../../../collections/commonest.ts";
import { Refusal } from "../../../core/refusal.ts";
import { clip } from "../../../values/words.ts";
import type { Doubt, Exhibit, ExhibitField } from "../exhibit.ts";
import { countOf, recordCodeOf, soundsLikeRule } from "./cells.ts";
import { readDelimited } from "./delimited.ts";
import type { Entry, FieldCells } from "./entry.ts";
import { readFields } from "./fields.ts";
import { headerFacts } from "./headings.ts";
import { readPrinted } from "./printed.ts";
import { splitSentences } from "./sentences.ts";

const DELIMITERS = ["\t", ",", ";", "|"];

/** All that a text says of one record type. */
interface Section {
  readonly headers: string[];
  readonly rows: FieldCells[];
  readonly recordRules: string[];
  readonly doubts: Doubt[];
}

/** Reads the exhibits in a text, which is tab-separated, a spreadsheet's CSV, or the output of `pdftotext -layout`. */
export function readExhibits(source: string, text: string): Exhibit[] {
  const sections = sectionsOf(entriesOf(text.replace(/\r+\n?/g, "\n")));
  if (!sections.some(({ rows }) => rows.some(({ number }) => countOf(number) !== undefined)))
    throw new Refusal(
      "not-an-exhibit",
      `${source} holds no row with a field's number, name, data type and length. Give a PASS record exhibit as tab-separated text, as CSV, or as the output of "pdftotext -layout".`,
    );
  return sections.map((section) => exhibitOf(source, section));
}

/** Takes the form that finds the most fields. Delimited text can pass for a printed page, so it is preferred. */
function entriesOf(text: string): Entry[] {
  const fieldsIn = (entries: readonly Entry[]): number => entries.filter(({ kind }) => kind === "field").length;
  const [delimited = []] = DELIMITERS.filter((delimiter) => text.includes(delimiter))
    .map((delimiter) => readDelimited(text, delimiter))
    .sort((a, b) => fieldsIn(b) - fieldsIn(a));
  const printed = readPrinted(text);
  return fieldsIn(delimited) * 2 >= fieldsIn(printed) ? delimited : printed;
}

/** Another exhibit starts where the field numbers start again. */
function sectionsOf(entries: readonly Entry[]): Section[] {
  const sections: Section[] = [];
  const rows = entries.filter((entry) => entry.kind === "field");
  const waiting: Pick<Section, "headers" | "doubts"> = { headers: [], doubts: [] };
  let isInRecordRules = false;
  for (const entry of entries) {
    const startsAgain =
      entry.kind === "field" &&
      entry.number === "1" &&
      countOf(rows[rows.indexOf(entry) + 1]?.number ?? "") === 2 &&
      sections.at(-1)?.rows.length !== 1;
    if (entry.kind === "field" && (startsAgain || sections.length === 0))
      sections.push({ headers: [], rows: [], recordRules: [], doubts: [] });
    const section = sections.at(-1);
    if (entry.kind === "page-header") waiting.headers.push(entry.text);
    else if (entry.kind === "record-rules") isInRecordRules = true;
    else if (entry.kind === "unread" || section === undefined) {
      const unread = "text" in entry ? entry.text : "";
      const text = `This line of the exhibit fits no column, and was left out: ${clip(unread, 500)}`;
      (section ?? waiting).doubts.push({ line: entry.line, text, hidesRule: soundsLikeRule(unread) });
    } else {
      section.headers.push(...waiting.headers.splice(0));
      section.doubts.push(...waiting.doubts.splice(0));
      if (entry.kind === "field") {
        section.rows.push(entry);
        isInRecordRules = false;
      } else if (isInRecordRules) section.recordRules.push(`${entry.name ?? ""} ${entry.text}`);
      else {
        const row = section.rows.pop() as FieldCells;
        const name = `${row.name} ${entry.name ?? ""}`.trim();
        section.rows.push({ ...row, name, rules: `${row.rules}\n${entry.text}` });
      }
    }
  }
  sections.at(-1)?.headers.push(...waiting.headers);
  return sections;
}

function exhibitOf(source: string, { headers, rows, recordRules, doubts }: Section): Exhibit {
  const facts = headers.map(headerFacts);
  const fields = readFields(rows, doubts);
  const code = codeOf(
    [...rows, ...facts].map(({ code }) => code ?? ""),
    fields,
    doubts,
  );
  if (code === undefined)
    throw new Refusal(
      "not-an-exhibit",
      `${source} does not say which record type it lays out. Add a line at its top with "Record Code:" and the code.`,
    );
  const year = commonest(facts.map(({ year }) => year));
  if (fields.every(({ required }) => required === "absent"))
    doubts.push({ text: "The text has no Req? column, so it does not say which fields are required." });
  return {
    source,
    code,
    name: commonest(facts.map(({ name }) => name)),
    year: year === undefined ? undefined : Number(year),
    fields,
    sentences: splitSentences(recordRules.join("\n")),
    doubts,
  };
}

/** The code stands in every row, in every page header and in the rule of field 3, so a damaged one is outvoted. */
function codeOf(cells: readonly string[], fields: readonly ExhibitField[], doubts: Doubt[]): string | undefined {
  const stated = /"(\w+)"/.exec(fields.find(({ number }) => number === 3)?.sentences[0] ?? "")?.[1] ?? "";
  const code = commonest([...cells, stated].map(recordCodeOf));
  const other = recordCodeOf(stated) ?? code;
  if (other !== code) doubts.push({ field: 3, text: `The rule names ${other}, but the rows are those of ${code}.` });
  return code;
}
