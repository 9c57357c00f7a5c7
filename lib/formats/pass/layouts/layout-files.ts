import english from "zod/v4/locales/en.js";
import { Refusal } from "../../../core/refusal.ts";
import type { LayoutDocument } from "../../../lookups/tables.ts";
import { statedRules } from "../rules/stated/rules.ts";
import { type Statement, withStatements } from "../rules/stated/statements.ts";
import type { Arrangements } from "./arrangement.ts";
import type { Refuse } from "./field-entries.ts";
import { type LayoutFile, layoutFileSchema } from "./layout-file-schema.ts";
import { applyEntry } from "./record-entries.ts";
import { checkRelations } from "./relations.ts";

/** Parses the files, and sorts them by first year and then by name. A later file builds on the earlier ones. */
export function readLayoutFiles(documents: readonly LayoutDocument[]): (LayoutFile & { readonly name: string })[] {
  const files = documents.map(({ name, content }) => {
    const parsed = layoutFileSchema.safeParse(content, { error: english().localeError });
    if (!parsed.success) {
      const problems = parsed.error.issues.slice(0, 5).map(({ path, message }) => `${pathOf(path)}: ${message}`);
      throw new Refusal("bad-layout", `${name} is not a sound layout file. ${problems.join("; ")}.`);
    }
    if ((parsed.data.until ?? parsed.data.from) < parsed.data.from)
      throw new Refusal("bad-layout", `${name}: "until" is before "from".`);
    return { ...parsed.data, name };
  });
  return files.sort((a, b) => a.from - b.from);
}

function pathOf(path: readonly PropertyKey[]): string {
  return (
    path
      .map((step) => (typeof step === "number" ? `[${step}]` : `.${String(step)}`))
      .join("")
      .slice(1) || "the file"
  );
}

export async function applyLayoutFiles(
  { records, settings }: Arrangements,
  documents: readonly LayoutDocument[],
  year: number,
): Promise<void> {
  const statements = new Map<string, readonly Statement[]>();
  for (const file of readLayoutFiles(documents)) {
    if (year < file.from || year > (file.until ?? year)) continue;
    for (const entry of file.records) {
      const refuse: Refuse = (problem) => {
        throw new Refusal("bad-layout", `${file.name}, record ${entry.code}: ${problem}`);
      };
      const context = { file: file.name, year, records, refuse };
      const applied = applyEntry(entry, context);
      const earlier = entry.complete ? [] : (statements.get(entry.code) ?? []);
      // Added types are settled after the built-in ones, also where one takes the place of a built-in one.
      if (applied.arrangement.added) records.delete(entry.code);
      records.set(entry.code, applied.arrangement);
      statements.set(entry.code, withStatements(earlier, entry, applied, context));
    }
    for (const { id, ...setting } of file.rules) settings.set(id, { ...settings.get(id), ...setting, file: file.name });
  }
  // A rule may read a parent that a later file lays out, so the rules are made last.
  for (const [code, arrangement] of await statedRules(statements, records)) records.set(code, arrangement);
  checkRelations(records);
}
