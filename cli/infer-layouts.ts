import { resolve } from "node:path";
import { type InferredYear, inferLayouts } from "../lib/learn/infer/infer.ts";
import { type InferredField, type InferredType, isAsInferred } from "../lib/learn/infer/layout-text.ts";
import { saveLayouts } from "../lib/learn/save-layouts.ts";
import { counted, grouped } from "../lib/values/words.ts";
import { withMaterials } from "./learning.ts";
import { folded, printable, printNotices } from "./text.ts";

export interface InferFlags {
  readonly out: string;
  readonly reference?: string;
  readonly json?: boolean;
}

const BALANCED_BY: readonly string[] = ["Claim Number", "Indemnity Amount"];

/** Runs `winnow layout infer`. */
export async function inferFromFiles(paths: readonly string[], flags: InferFlags): Promise<void> {
  const { years, notices } = await withMaterials(paths, flags.reference, ({ files, tables, settings }) =>
    inferLayouts(files, { tables, settings }),
  );
  const written = await saveLayouts(
    flags.out,
    years.map(({ file }) => file),
    isAsInferred,
  );
  if (flags.json) {
    const described = years.map(({ year, recordTypes }, index) => ({ year, file: written[index], recordTypes }));
    console.log(JSON.stringify({ years: described, notices }, null, 2));
    return;
  }
  const sections = [
    ...years.flatMap((year, index) => [...year.recordTypes.map(typeLines), conclusion(year, written[index] as string)]),
    nextSteps(paths[0] as string, flags),
  ];
  console.log(sections.map((lines) => lines.join("\n")).join("\n\n"));
  printNotices(notices);
}

function typeLines({ code, name, records, sampled, fitsAsBuilt, widthEvidence, fields }: InferredType): string[] {
  const title = `${code} ${name}: ${counted(records, "record")}${sampled < records ? `, ${grouped(sampled)} sampled` : ""}.`;
  if (fitsAsBuilt) return folded(`${title} They fit Winnow's own layout, which stays as it is.`, "");
  // A run of fields that are unplaced for one reason is told once.
  const isAlike = (a: InferredField, b: InferredField | undefined): boolean =>
    a.status === "unplaced" && a.evidence === "" && b?.evidence === "" && a.doubt === b.doubt;
  return [
    ...folded(`${title} ${widthEvidence}`, ""),
    ...fields.flatMap((field, at) => [
      headingOf(field),
      ...(isAlike(field, fields[at + 1]) ? [] : evidenceLines(field)),
    ]),
  ];
}

function headingOf({ name, status, column }: InferredField): string {
  return `  ${name}: ${status === "unplaced" ? "UNPLACED" : `column ${column}${status === "kept" ? ", as before" : ""}`}`;
}

function evidenceLines({ status, evidence, runnerUp, doubt }: InferredField): string[] {
  const second = runnerUp
    ? `The runner-up is column ${runnerUp.column}, with ${grouped(runnerUp.passed)}.`
    : status === "placed" && "No other column has any.";
  return folded([evidence, second, doubt].filter(Boolean).join(" "), "      ");
}

function conclusion({ recordTypes }: InferredYear, path: string): string[] {
  const having = (test: (field: InferredField) => boolean): string[] =>
    recordTypes.flatMap(({ code, fields }) => fields.filter(test).map(() => code));
  const [placed, unplaced] = [
    having(({ status }) => status === "placed"),
    having(({ status }) => status === "unplaced"),
  ];
  const doubted = having(({ status, doubt }) => status !== "unplaced" && doubt !== undefined);
  const unweighed = having(({ status, name }) => status === "unplaced" && BALANCED_BY.includes(name));
  const where = (codes: readonly string[]): string =>
    `${counted(codes.length, "field")} of ${[...new Set(codes)].join(", ")}`;
  return [
    `Wrote ${path}, which places ${counted(placed.length, "field")}.`,
    recordTypes.length === 0 && "The batch has no record of a type whose layout is still to be learned.",
    unplaced.length > 0 &&
      `Left unplaced: ${where(unplaced)}. The rules that need such a field are reported as not checked. To place one, ` +
        'infer again with more batches, run "winnow layout import" on the exhibit, or give its number in the file.',
    unweighed.length > 0 &&
      `With this file, a claim that has a ${[...new Set(unweighed)].join(" or ")} is accepted even if it is out of balance. ` +
        "Place its Claim Number and Indemnity Amount before you submit.",
    doubted.length > 0 && `Kept in place, though many values do not fit: ${where(doubted)}.`,
  ].flatMap((text) => (text === false ? [] : folded(text, "")));
}

function nextSteps(batch: string, { out, reference }: InferFlags): string[] {
  const word = (path: string): string => printable(/^[\w./:@+-]+$/.test(path) ? path : `"${path}"`);
  const isApart = reference !== undefined && resolve(reference) !== resolve(out);
  return [
    "Next",
    `  winnow check ${word(batch)} --reference ${word(out)}`,
    `  winnow reference load ${word(out)}    (before winnow submit)`,
    ...(isApart
      ? folded(`check reads one folder. To use your tables too, copy the layout file to ${reference}.`, "  ")
      : []),
  ];
}
