import type { Tables } from "../lookups/tables.ts";
import type { Catalogue } from "../rules/catalogue.ts";
import { entryOf, verifyRules } from "../rules/catalogue.ts";
import type { Rule } from "../rules/rule.ts";
import { FORMAT_NAMES, loadFormat } from "./index.ts";

export interface FormatCatalogue extends Catalogue {
  readonly format: string;
  readonly title: string;
}

/** Lists every format's layouts for a year, and its rules of all years. Throws if two rules have one ID. */
export async function catalogues(year: number, tables: Tables): Promise<FormatCatalogue[]> {
  const all = await Promise.all(
    FORMAT_NAMES.map(async (name) => {
      const format = await loadFormat(name);
      return { format: name, title: format.title, ...(await format.catalogue(year, tables)) };
    }),
  );
  verifyRules(all.flatMap(({ rules }) => rules));
  return all.map((each) => ({ ...each, rules: each.rules.map(entryOf) }));
}

/** Says in a word or two how a rule acts: its severity, or "not enforced". */
export function effectOf({ unenforceable, severity }: Rule): string {
  return unenforceable === undefined ? severity : "not enforced";
}
