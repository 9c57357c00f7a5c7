// Writes the manual's layout, rule and command pages, and the OpenAPI document, from the declarations.
// With --check, fails if they are stale.

import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { catalogues, effectOf, type FormatCatalogue } from "../lib/formats/catalogue.ts";
import { layoutJsonSchema } from "../lib/formats/pass/layouts/json-schema.ts";
import { NO_TABLES } from "../lib/lookups/tables.ts";
import type { LayoutPage } from "../lib/rules/catalogue.ts";
import { LATEST_YEAR, yearsInWords } from "../lib/rules/catalogue.ts";
import type { Rule } from "../lib/rules/rule.ts";
import { EVERY_YEAR } from "../lib/rules/rule.ts";
import { commandsPage } from "./manual/commands-page.ts";
import { anchorOf, generatedPage, table } from "./manual/markdown.ts";
import { openApiDocument } from "./openapi/document.ts";

function ruleTable(rules: readonly Rule[]): string {
  const words = ({ message, note, unenforceable, years }: Rule): string =>
    [message, note, unenforceable, years !== EVERY_YEAR && `Years: ${yearsInWords(years)}.`].filter(Boolean).join(" ");
  return table(
    ["Rule ID", "Field", "Severity", "Source", "See", "Rule"],
    rules.map((rule) => [rule.id, rule.field?.number ?? 0, effectOf(rule), rule.source, rule.cite, words(rule)]),
  );
}

function section(record: string, layout: LayoutPage | undefined, rules: readonly Rule[]): string[] {
  const fields = layout?.fields.map(({ number, name, type, use }) => [number, name, type, use]) ?? [];
  return [
    `## ${record}`,
    ...(layout ? [`**${layout.name}.** ${layout.origin}`] : []),
    ...(fields.length > 0 ? [table(["Field", "Name", "Type", "Use"], fields)] : []),
    ...(rules.length > 0 ? [ruleTable(rules)] : []),
  ];
}

function formatPage({ title, layouts, rules }: FormatCatalogue): string[] {
  const records = [...new Set([...layouts, ...rules].map(({ record }) => record))];
  return [
    `# ${title} layouts and rules`,
    "Field 0 is a record-level rule. The [index](README.md) explains the sources.",
    records.map((record) => `[${record}](#${anchorOf(record)})`).join(" · "),
    ...records.flatMap((record) =>
      section(
        record,
        layouts.find((each) => each.record === record),
        rules.filter((each) => each.record === record),
      ),
    ),
  ];
}

function indexPage(all: readonly FormatCatalogue[]): string[] {
  const count = (rules: readonly Rule[], source: string): number =>
    rules.filter((rule) => rule.source === source && !rule.unenforceable).length;
  const unenforced = all.flatMap(({ title, rules }) =>
    rules
      .filter((rule) => rule.unenforceable)
      .map((rule) => [rule.id, `${title} ${rule.record}`, rule.message, `${rule.unenforceable}`]),
  );
  return [
    "# Layouts and rules",
    "`winnow rules [TYPE]` lists the same rules, and `winnow explain RULE_ID` shows one. A rule's source is **exhibit** where the " +
      "government's text says so, and **reading** where that text is silent, damaged or not available, and Winnow decided. " +
      "Rule IDs are Winnow's own: they never change, and are never reused.",
    table(
      ["Format", "Exhibit rules", "Readings"],
      all.map(({ format, title, rules }) => [
        `[${title}](${format}.md)`,
        count(rules, "exhibit"),
        count(rules, "reading"),
      ]),
    ),
    "## Rules that cannot be enforced",
    "These never run. A rule that only lacks its reference table is not among them: a batch lists that under `notChecked`.",
    table(["Rule ID", "Record", "Rule", "Why not"], unenforced),
  ];
}

const all = await catalogues(LATEST_YEAR, NO_TABLES);
const pages = [
  ["README", indexPage(all)] as const,
  ...all.map((catalogue) => [catalogue.format, formatPage(catalogue)] as const),
];
const files = {
  ...Object.fromEntries(pages.map(([name, blocks]) => [`docs/rules/${name}.md`, generatedPage(blocks)])),
  "docs/commands.md": commandsPage(),
  "docs/layout.schema.json": `${JSON.stringify(layoutJsonSchema(), null, 2)}\n`,
  "lib/contract/openapi.json": `${JSON.stringify(openApiDocument(), null, 2)}\n`,
};
for (const [name, text] of Object.entries(files)) {
  const path = join(import.meta.dirname, "..", name);
  if (!process.argv.includes("--check")) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  } else if (!existsSync(path) || readFileSync(path, "utf8") !== text) {
    console.error(`${name} is stale. Run "npm run manual".`);
    process.exitCode = 1;
  }
}
