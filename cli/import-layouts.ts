import type { Exhibit } from "../lib/learn/import/exhibit.ts";
import { readExhibitFile, readLayoutsIn } from "../lib/learn/import/files.ts";
import { type ImportedExhibit, importExhibits } from "../lib/learn/import/import-exhibits.ts";
import type { SentenceStatus } from "../lib/learn/import/layout/record.ts";
import { saveLayouts } from "../lib/learn/save-layouts.ts";
import { counted } from "../lib/values/words.ts";
import { folded, printable, printNotices } from "./text.ts";

interface Options {
  readonly out: string;
  readonly year?: number;
  readonly json?: boolean;
}

/** Every sentence that is not a rule of the layout file is printed under one of these. */
const HEADINGS: Readonly<Record<Exclude<SentenceStatus, "rule">, string>> = {
  "not-checked": "Not checked, as batches will report",
  "partly-checked": "Checked only in part, which batches will report as not checked",
  "built-in": "Left to Winnow's own rules",
  "no-edit": "Asking nothing more of a sender",
};

/** Runs `winnow layout import`. */
export async function importLayouts(paths: readonly string[], { out, year, json }: Options): Promise<void> {
  const read: Exhibit[] = [];
  for (const path of paths) read.push(...(await readExhibitFile(path)));
  const { exhibits, notices } = await importExhibits(read, { year, layouts: readLayoutsIn(out) });
  const written = await saveLayouts(
    out,
    exhibits.map(({ file }) => file),
  );
  printNotices(notices);
  if (json) {
    console.log(
      JSON.stringify({ exhibits: exhibits.map((each, index) => asJson(each, written[index] as string)) }, null, 2),
    );
    return;
  }
  const lines = exhibits.flatMap((each, index) => [...report(each, written[index] as string), ""]);
  const doubts = exhibits.reduce((sum, each) => sum + each.doubts.length, 0);
  const advice = doubts === 0 ? "" : `, with ${counted(doubts, "doubt")} to compare with the exhibits`;
  lines.push(
    `Wrote ${counted(written.length, "layout file")}${advice}.`,
    `Next: winnow check BATCH --reference ${printable(out)}`,
  );
  console.log(lines.join("\n"));
}

function asJson({ exhibit, name, from, until, sentences, doubts }: ImportedExhibit, file: string): object {
  const fields = exhibit.fields.map(({ sentences: _sentences, alias: _alias, ...field }) => field);
  const listed = doubts.map(({ field, line, text }) => ({ field, line, text }));
  return { source: exhibit.source, code: exhibit.code, name, from, until, file, fields, sentences, doubts: listed };
}

function report({ exhibit, name, from, until, sentences, doubts }: ImportedExhibit, file: string): string[] {
  const { code, source, fields } = exhibit;
  const item = (field: number | undefined, text: string, line?: number): string[] => {
    const place = `${field === undefined ? "record" : `field ${field}`}${line === undefined ? "" : ` (line ${line})`}`;
    return folded(`${place}: ${text}`, "    ");
  };
  const section = (heading: string, items: readonly string[][]): string[] =>
    items.length === 0 ? [] : [`  ${heading} (${items.length}):`, ...items.flat()];
  const having = (status: string): typeof sentences => sentences.filter((sentence) => sentence.status === status);
  const outputs = fields.filter(({ output }) => output).length;
  return [
    printable(`${code} ${name}, from ${from}${until === undefined ? "" : ` until ${until}`}: ${source} -> ${file}`),
    `  ${counted(fields.length, "field")}, ${outputs} of them output. Of ${counted(sentences.length, "sentence")}, ${having("rule").length} became rules and ${having("built-in").length} had rules already.`,
    ...section(
      "Doubts",
      doubts.map(({ field, text, line }) => item(field, text, line)),
    ),
    ...Object.entries(HEADINGS).flatMap(([status, heading]) =>
      section(
        heading,
        having(status).map(({ field, text }) => item(field, text)),
      ),
    ),
  ];
}
