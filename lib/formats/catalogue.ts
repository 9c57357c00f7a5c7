import type { Catalogue, Rule } from "../edits/rule.ts";
import type { Tables } from "../edits/tables.ts";
import { FORMAT_NAMES, loadFormat } from "./index.ts";

export interface FormatCatalogue extends Catalogue {
  readonly format: string;
  readonly title: string;
}

export function catalogues(year: number, tables: Tables): Promise<FormatCatalogue[]> {
  return Promise.all(
    FORMAT_NAMES.map(async (name) => {
      const format = await loadFormat(name);
      return { format: name, title: format.title, ...(await format.catalogue(year, tables)) };
    }),
  );
}

/** How a rule acts, in a word or two. */
export function effectOf({ unenforceable, severity }: Rule): string {
  return unenforceable === undefined ? severity : "not enforced";
}
