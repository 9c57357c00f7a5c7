import { Refusal } from "../../core/refusal.ts";
import { builtInArrangements } from "../../formats/pass/layouts/arrangement.ts";
import { checkLayoutFiles } from "../../formats/pass/layouts/check-layouts.ts";
import type { LayoutFile, RecordEntry } from "../../formats/pass/layouts/layout-file-schema.ts";
import { applyLayoutFiles, readLayoutFiles } from "../../formats/pass/layouts/layout-files.ts";
import type { LayoutDocument } from "../../lookups/tables.ts";
import { isInferredName } from "../infer/layout-text.ts";
import type { LayoutText } from "../save-layouts.ts";
import type { Doubt, Exhibit } from "./exhibit.ts";
import { draftOf } from "./layout/draft.ts";
import { finishedEntry, layoutText, withoutRefusedRules } from "./layout/layout-file.ts";
import type { SentenceStatus } from "./layout/record.ts";

export interface ImportOptions {
  /** The first year that the layouts apply to, in place of the year in each exhibit's header. */
  readonly year?: number | undefined;
  /** The layout files that the new ones will be loaded with. */
  readonly layouts?: readonly LayoutDocument[];
}

export interface ImportedExhibit {
  readonly exhibit: Exhibit;
  readonly name: string;
  readonly from: number;
  readonly until: number | undefined;
  readonly file: LayoutText;
  readonly sentences: readonly {
    readonly field: number | undefined;
    readonly text: string;
    readonly status: SentenceStatus;
  }[];
  readonly doubts: readonly Doubt[];
}

export interface Imported {
  readonly exhibits: readonly ImportedExhibit[];
  readonly notices: readonly string[];
}

type DatedExhibit = Exhibit & { readonly year: number };

/** Makes a layout file of each exhibit. They are taken by year and then by code, so that parents come before children. */
export async function importExhibits(exhibits: readonly Exhibit[], options: ImportOptions = {}): Promise<Imported> {
  const isSent = ({ fields }: Exhibit): boolean => fields.some(({ output }) => !output);
  const notices = exhibits
    .filter((exhibit) => !isSent(exhibit))
    .map(({ code, source }) => `Skipped ${code} in ${source}: all its fields are output fields, so nobody sends it.`);
  const dated = exhibits.filter(isSent).map((exhibit) => withYear(exhibit, options.year));
  if (dated.length === 0) throw new Refusal("not-an-exhibit", `There is nothing to import. ${notices.join(" ")}`);
  dated.sort((a, b) => a.year - b.year || (a.code < b.code ? -1 : 1));
  refuseTwins(dated);

  const names = new Set(dated.map(fileNameOf));
  const documents = (options.layouts ?? []).filter(({ name }) => !names.has(name));
  if (documents.length > 0) await checkLayoutFiles(documents);
  const imported: ImportedExhibit[] = [];
  for (const exhibit of dated) {
    const one = await importOne(exhibit, lastYearOf(exhibit, dated), documents);
    documents.push({ name: one.file.name, content: JSON.parse(one.file.text) });
    imported.push(one);
  }
  return { exhibits: imported, notices: [...notices, ...inferredNotices(dated, documents)] };
}

/** An inferred layout of a later year than the exhibit applies after it, and so overrides it. */
function inferredNotices(exhibits: readonly Exhibit[], documents: readonly LayoutDocument[]): string[] {
  return readLayoutFiles(documents.filter(({ name }) => isInferredName(name))).flatMap(({ name, records }) => {
    const codes = records.map(({ code }) => code).filter((code) => exhibits.some((exhibit) => exhibit.code === code));
    return codes.length === 0
      ? []
      : `${name} lays out ${codes.join(", ")} too, and may override the exhibit. Remove it, or run "winnow layout infer" again with this folder as --reference and --out.`;
  });
}

function withYear(exhibit: Exhibit, given: number | undefined): DatedExhibit {
  const year = given ?? exhibit.year;
  if (year !== undefined) return { ...exhibit, year };
  throw new Refusal("not-an-exhibit", `${exhibit.source} does not give its Reinsurance Year. Give it with --year.`);
}

function refuseTwins(exhibits: readonly DatedExhibit[]): void {
  for (const [index, { code, year, source }] of exhibits.entries()) {
    const next = exhibits[index + 1];
    if (next?.code === code && next.year === year)
      throw new Refusal(
        "not-an-exhibit",
        `${source} and ${next.source} both lay out ${code} for ${year}. Import one of them, or join them if they are parts of one exhibit.`,
      );
  }
}

/** The name sorts after that of an inferred layout, so the exhibit has the last word. */
function fileNameOf({ year, code }: DatedExhibit): string {
  return `${year}-rma-${code}.layout.json`;
}

/** An exhibit applies until a later one does, whether that is imported with it or built in. I records have one layout for all years. */
function lastYearOf({ code, year }: DatedExhibit, all: readonly DatedExhibit[]): number | undefined {
  const builtIn = Number(/\((\d+)\)/.exec(builtInArrangements(year).records.get(code)?.layout.exhibit ?? "")?.[1]);
  const later = [builtIn, ...all.filter((other) => other.code === code).map((other) => other.year)].filter(
    (each) => each > year,
  );
  return later.length === 0 || code.startsWith("I") ? undefined : Math.min(...later) - 1;
}

async function importOne(
  exhibit: DatedExhibit,
  until: number | undefined,
  documents: readonly LayoutDocument[],
): Promise<ImportedExhibit> {
  const { year: from, source, code } = exhibit;
  const name = fileNameOf(exhibit);
  const fileOf = (entry: RecordEntry): Omit<LayoutFile, "rules"> => ({
    description: `RMA's exhibit ${code}, imported by "winnow layout import".`,
    from,
    ...(until !== undefined && { until }),
    records: [entry],
  });
  const byName = (all: readonly LayoutDocument[]): LayoutDocument[] =>
    all.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  const check = (entry: RecordEntry): Promise<void> =>
    checkLayoutFiles(byName([...documents, { name, content: fileOf(entry) }]));

  const earlier = readLayoutFiles(documents).filter((file) => file.from < from || file.name < name);
  const known = builtInArrangements(from);
  await applyLayoutFiles(
    known,
    byName(documents.filter((each) => earlier.some((file) => file.name === each.name))),
    from,
  );
  try {
    const draft = await withoutRefusedRules(draftOf(exhibit, from, known.records), check);
    const entry = finishedEntry(draft);
    return {
      exhibit,
      name: draft.name,
      from,
      until,
      file: { name, text: layoutText(fileOf(entry)) },
      sentences: draft.sentences.map(({ field, text, status }) => ({ field, text, status })),
      doubts: draft.doubts.toSorted((a, b) => (a.field ?? 0) - (b.field ?? 0)),
    };
  } catch (cause) {
    if (!(cause instanceof Refusal)) throw cause;
    const doubts = exhibit.doubts
      .slice(0, 3)
      .map(({ field, text }) => ` ${field === undefined ? "" : `Field ${field}: `}${text}`);
    throw new Refusal(
      cause.code,
      `${source} gives a layout that Winnow cannot load. ${cause.message}${doubts.join("")}`,
      { cause },
    );
  }
}
