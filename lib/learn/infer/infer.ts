import { indexBy } from "../../collections/index-by.ts";
import { Refusal } from "../../core/refusal.ts";
import type { Settings } from "../../core/settings.ts";
import { checkLayouts } from "../../formats/index.ts";
import { type RecordTypes, recordTypes } from "../../formats/pass/layouts/compile.ts";
import type { RecordType } from "../../formats/pass/layouts/record-type.ts";
import { PROVISIONAL } from "../../formats/pass/provisional.ts";
import { CodeTables } from "../../lookups/code-tables.ts";
import type { Tables } from "../../lookups/tables.ts";
import { maskTaxIds } from "../../values/mask.ts";
import { type NamedSource, openPassFiles } from "../pass-files.ts";
import type { LayoutText } from "../save-layouts.ts";
import { findClaimFields } from "./claims.ts";
import { findCodes } from "./codes.ts";
import { FEWEST_TRIALS, isLikely, type Placement } from "./contest.ts";
import { type InferredType, inferredName, isInferredName, layoutTextOf } from "./layout-text.ts";
import { findDelinquencyDate, isWellFormed, settleOtherFields } from "./other-fields.ts";
import { type Sample, samplePolicies } from "./sample.ts";
import { Search } from "./search.ts";
import type { SentWidth } from "./widths.ts";

export interface InferOptions {
  readonly tables: Tables;
  readonly settings: Settings;
  /** About how many records of each type are weighed. */
  readonly sampleSize?: number;
}

export interface InferredYear {
  readonly year: number;
  readonly recordTypes: readonly InferredType[];
  readonly file: LayoutText;
}

export interface Inference {
  readonly years: readonly InferredYear[];
  readonly notices: readonly string[];
}

const USUAL_OUTPUTS = 6;

/** Works out from PASS batches where the fields of the provisional record types are. Each year gets its own layout file. */
export async function inferLayouts(batches: readonly NamedSource[], options: InferOptions): Promise<Inference> {
  const notices = new Set<string>();
  const refuse = (name: string, { code, message }: Pick<Refusal, "code" | "message">): never => {
    throw new Refusal(code, message.startsWith(name) ? message : `${name}: ${maskTaxIds(message)}`);
  };
  // A file that is named twice would hold each of its claims twice.
  const distinct = [...new Map(batches.map((batch) => [batch.name, batch])).values()];
  const files = await openPassFiles(distinct, options.settings, (name, refusal) =>
    refusal.code === "empty-file" ? notices.add(`${name} is empty.`) : refuse(name, refusal),
  );
  if (files.length === 0) throw new Refusal("empty-file", "There is nothing to learn from: the files hold no records.");
  const byYear = indexBy(
    files,
    ({ name, year }) =>
      year ?? refuse(name, { code: "no-year", message: "Its opening records have no Reinsurance Year in field 2." }),
  );

  // What was inferred before is inferred anew. The user's other layout files hold, as they may come from an exhibit.
  const documents = options.tables.layouts.filter(({ name }) => !isInferredName(name));
  const years: InferredYear[] = [];
  for (const [year, ofYear] of [...byYear].sort(([a], [b]) => a - b)) {
    const types = await recordTypes(year, documents);
    const isWanted = ({ code, isLaidOut }: RecordType): boolean => PROVISIONAL.includes(code) && !isLaidOut;
    const sample = await samplePolicies(ofYear, types, isWanted, options.sampleSize);
    const tables = new CodeTables(options.tables, year, (notice) => notices.add(notice));
    const inferred = await inferTypes(sample, types, year, tables);
    for (const notice of noticesOf(sample, types, year)) notices.add(notice);

    const [name, text] = [inferredName(year), layoutTextOf(year, inferred)];
    await checkLayouts([...documents, { name, content: JSON.parse(text) }]);
    years.push({ year, recordTypes: inferred, file: { name, text } });
  }
  return { years, notices: [...notices] };
}

async function inferTypes(
  sample: Sample,
  types: RecordTypes,
  year: number,
  tables: CodeTables,
): Promise<InferredType[]> {
  const found = [...sample.widths]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([code, widths]) => {
      const width = widths.decide(sample.endsWithDelimiter, FEWEST_TRIALS);
      const search = new Search(types.get(code) as RecordType, sample.policies, width.widest);
      return { search, width, records: widths.records };
    });
  const searches = found.map(({ search }) => search);
  findClaimFields(searches, sample, types);
  for (const search of searches) {
    if (search.type.code === "P14") await findCodes(search, year, tables, types);
    if (search.type.code === "I60") findDelinquencyDate(search, types);
    settleOtherFields(search, types);
  }
  return found.map(({ search, width, records }) => {
    const { type, placements } = search;
    const fitsAsBuilt = fitsOwnLayout(search, width);
    const fields = type.inputs
      .slice(4)
      .map(({ id, label }) => ({ name: label.name, ...(placements.get(id) as Placement) }));
    // Optional fields at the end may have been left off.
    const sent = width.fields && Math.max(width.fields, ...fields.map(({ column = 0 }) => column));
    return {
      code: type.code,
      name: type.name,
      records,
      sampled: search.records.length,
      fitsAsBuilt,
      width: fitsAsBuilt ? undefined : sent && sent + USUAL_OUTPUTS,
      widthEvidence: width.evidence,
      fields: fitsAsBuilt ? [] : fields,
    };
  });
}

/** Whether the records were written to Winnow's own layout, so that there is nothing to learn. */
function fitsOwnLayout({ type, records, placements }: Search, { widest }: SentWidth): boolean {
  if (widest > type.sentWidth) return false;
  const isMoved = type.inputs.some(({ id, label }) => (placements.get(id)?.column ?? label.number) !== label.number);
  const passed = records.filter((record) => type.inputs.every((field) => isWellFormed(field, record))).length;
  return !isMoved && isLikely({ passed, trials: records.length });
}

function noticesOf({ unknownTypes, hasReturnedRecords }: Sample, types: RecordTypes, year: number): string[] {
  const laidOut = PROVISIONAL.filter((code) => types.get(code)?.isLaidOut);
  return [
    laidOut.length > 0 &&
      `Your other layout files describe ${laidOut.join(", ")} for ${year}, so nothing was inferred for them.`,
    unknownTypes.length > 0 &&
      `Winnow has no layout for ${unknownTypes.join(", ")}, and cannot infer one. "winnow layout import" adds a record type from its exhibit.`,
    hasReturnedRecords &&
      "Some records were returned ones. They may hold output fields among those that were sent, so a layout that is " +
        'learned from them suits "winnow compare", and perhaps not the files that you send.',
  ].filter((notice) => notice !== false);
}
