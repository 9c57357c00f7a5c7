import { readdirSync } from "node:fs";
import { statement } from "../../../lib/client/daily.ts";
import type { StatementRequest } from "../../../lib/contract/books.ts";
import type { LaneFilter } from "../../../lib/contract/routes.ts";
import { prepareFolder } from "../../../lib/storage/output-folder.ts";
import { counted } from "../../../lib/values/words.ts";
import { withService } from "./connect.ts";
import { batchName, print } from "./output.ts";
import { download } from "./save-files.ts";
import type { ServiceOptions } from "./service-command.ts";

const NOUNS = { ledger: "record", changes: "changed verdict", reference: "table row" } as const;

export async function saveStatement(
  what: Exclude<StatementRequest["what"], "outstanding">,
  options: ServiceOptions & LaneFilter & { readonly out: string },
): Promise<void> {
  const { aip, year, out } = options;
  const saved = await withService(options, {}, async ({ client, show }) => {
    show("Writing the files");
    const { result, files } = await statement(client, { what, aip, year });
    prepareFolder(out);
    await download(files, out);
    const names = files.map(({ name }) => name);
    return {
      through: result.through,
      records: result.records,
      files: names,
      notices: [...result.notices, ...strangers(out, names)],
    };
  });
  const { through, records, files, notices } = saved;
  print(options, saved, () => [
    `${counted(records, NOUNS[what])}${through ? `, as of batch ${batchName(through)}` : ""}.`,
    `Written to ${out}: ${files.join(", ")}`,
    ...notices,
  ]);
}

/** Warns of other files in the folder. The old file of a table or record type that is gone stays there, and would mislead. */
function strangers(folder: string, written: readonly string[]): string[] {
  const others = readdirSync(folder).filter((name) => !written.includes(name) && !name.startsWith("."));
  if (others.length === 0) return [];
  return [
    `The folder also holds ${counted(others.length, "file")} that this did not write, such as ${others[0]}. Use an empty folder to have only what is current.`,
  ];
}
