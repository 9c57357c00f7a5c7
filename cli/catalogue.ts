import { Refusal } from "../lib/core/refusal.ts";
import { readSettings } from "../lib/core/settings.ts";
import { catalogues, effectOf, type FormatCatalogue } from "../lib/formats/catalogue.ts";
import { loadTables, referenceFilesIn } from "../lib/pipeline/load-tables.ts";
import { isLayoutName } from "../lib/reference/file-names.ts";
import type { LayoutPage } from "../lib/rules/catalogue.ts";
import { LATEST_YEAR, yearsInWords } from "../lib/rules/catalogue.ts";
import type { Rule } from "../lib/rules/rule.ts";
import { appliesIn } from "../lib/rules/rule.ts";
import { MemoryStore } from "../lib/storage/memory-store.ts";
import { columns, folded } from "./text.ts";

const SOURCES = {
  exhibit: "exhibit: the government's text says so.",
  reading: "reading: the government's text is silent, damaged or not to be had, and Winnow decided.",
} as const;

async function load({ year = LATEST_YEAR, reference }: CatalogueOptions): Promise<FormatCatalogue[]> {
  const layoutFiles = (await referenceFilesIn(reference)).filter(({ name }) => isLayoutName(name));
  return catalogues(year, (await loadTables(new MemoryStore(), layoutFiles, readSettings(process.env))).tables);
}

function toJson(format: string, { id, reportedId = id, record, field, ...rest }: Rule): object {
  return { id, reportedId, format, record, field: field?.number ?? 0, fieldName: field?.name ?? "", ...rest };
}

export async function listRules(type: string | undefined, options: CatalogueOptions): Promise<void> {
  const all = await load(options);
  const wanted = type?.toUpperCase();
  const rules = all.flatMap(({ format, rules }) =>
    rules
      .filter((rule) => options.year === undefined || appliesIn(rule, options.year))
      .filter(({ record }) => [undefined, format.toUpperCase(), record.toUpperCase()].includes(wanted))
      .map((rule) => ({ format, rule })),
  );
  const layout = all.flatMap(({ layouts }) => layouts).find(({ record }) => record.toUpperCase() === wanted);
  if (rules.length === 0 && layout === undefined) {
    const known = all.map(({ format, layouts }) => `${format} (${layouts.map(({ record }) => record).join(", ")})`);
    throw new Refusal("unknown-type", `There is no record type or format "${type}". Choose from ${known.join("; ")}.`);
  }
  if (options.json)
    return console.log(
      JSON.stringify(
        rules.map(({ format, rule }) => toJson(format, rule)),
        null,
        2,
      ),
    );

  const rows = rules.map(({ rule }) => [
    `${rule.id}`,
    rule.record,
    `${rule.field?.number ?? 0}`,
    effectOf(rule),
    rule.source,
    rule.message,
  ]);
  const table =
    rows.length === 0 ? [] : columns([["Rule ID", "Record", "Field", "Severity", "Source", "Rule"], ...rows], 6);
  console.log([...(layout ? layoutLines(layout) : []), ...table].join("\n"));
}

function layoutLines({ record, name, origin, fields }: LayoutPage): string[] {
  const rows = fields.map((field) => [`${field.number}`, field.name, field.type, field.use]);
  return [
    `${record} ${name}`,
    ...folded(origin, ""),
    "",
    ...columns([["Field", "Name", "Type", "Use"], ...rows], 4),
    "",
  ];
}

export async function explainRule(id: string, options: CatalogueOptions): Promise<void> {
  const all = (await load(options)).flatMap(({ format, rules }) => rules.map((rule) => ({ format, rule })));
  const found = all.filter(({ rule }) => /^\d+$/.test(id) && [rule.id, rule.reportedId].includes(Number(id)));
  if (found.length === 0)
    throw new Refusal(
      "unknown-rule",
      `There is no rule ${id}. \`winnow rules\` lists them; add --reference for those that a layout file adds or renumbers.`,
    );
  // Layout files may report several rules under one ID.
  const json = found.map(({ format, rule }) => toJson(format, rule));
  console.log(
    options.json
      ? JSON.stringify(json.length === 1 ? json[0] : json, null, 2)
      : found.map(({ rule }) => describe(rule)).join("\n\n"),
  );
}

function describe(rule: Rule): string {
  const { id, reportedId, record, field, message, note, source, consequence, unenforceable } = rule;
  const paragraphs = [
    message,
    note,
    consequence &&
      "A record with this finding was rejected only because another was. Mend the line that the finding names, and send both again.",
    unenforceable && `Winnow cannot enforce this. ${unenforceable}`,
  ];
  return [
    `Rule ${id}: ${record}, ${field ? `field ${field.number} (${field.name})` : "record level"}`,
    ...paragraphs.flatMap((text) => (text ? ["", ...folded(text, "  ")] : [])),
    "",
    `  Severity: ${effectOf(rule)}`,
    `  Source: ${SOURCES[source]}`,
    `  See: ${rule.cite}`,
    `  Years: ${yearsInWords(rule.years)}`,
    ...(reportedId === undefined ? [] : [`  Exception records report it as ${reportedId}.`]),
  ].join("\n");
}

export interface CatalogueOptions {
  readonly year?: number;
  readonly reference?: string;
  readonly json?: boolean;
}
