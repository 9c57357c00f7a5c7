import { Refusal } from "../../../core/refusal.ts";
import type { LayoutDocument } from "../../../lookups/tables.ts";
import { LATEST_YEAR } from "../../../rules/catalogue.ts";
import { INELIGIBILITY_YEAR } from "../rules/batch.ts";
import { builtInArrangements } from "./arrangement.ts";
import { compileAll, recordTypes } from "./compile.ts";
import { readLayoutFiles } from "./layout-files.ts";

/** Compiles every year at which the files take effect or lapse, so that no later batch can meet a fault in them. */
export async function checkLayoutFiles(documents: readonly LayoutDocument[]): Promise<void> {
  const files = readLayoutFiles(documents);
  const builtIn = builtInArrangements(LATEST_YEAR);
  const newFields = [...builtIn.records.values()].flatMap(({ layout }) =>
    Object.values(layout.fields).flatMap(({ since }) => since ?? []),
  );
  const years = new Set([...newFields, ...files.flatMap(({ from, until }) => [from, (until ?? from) + 1])]);
  const types = [...compileAll(builtIn).values()];
  for (const year of years) types.push(...(await recordTypes(year, documents)).values());

  for (const { name, until = LATEST_YEAR, records, rules } of files) {
    const debts = types.filter(({ family }) => family === "producer");
    const isOnDebts =
      records.some(({ code }) => code.startsWith("I")) ||
      rules.some(({ id }) => debts.some((type) => type.rules.has(id)));
    if (isOnDebts && until < INELIGIBILITY_YEAR)
      throw new Refusal(
        "bad-layout",
        `${name}: "until" cannot be used with I records. They travel in batches of year ${INELIGIBILITY_YEAR}, so the file would never apply. Give them a file with no "until".`,
      );
  }
  for (const { name, rules } of files)
    for (const { id } of rules)
      if (!types.some((type) => type.rules.has(id)))
        throw new Refusal("bad-layout", `${name}: no PASS record type has a rule ${id}. \`winnow rules\` lists them.`);
}
