import type { Statement } from "../../contract/resources.ts";
import { Refusal } from "../../core/refusal.ts";
import { readSnapshot } from "../../reference/snapshot.ts";
import { tableFileName, tableText } from "../../reference/table-file.ts";
import { storeOf } from "../aws/buckets.ts";
import { readActiveConfiguration } from "../reference/active-configuration.ts";
import type { StatementFiles } from "./statement-files.ts";

/** Writes the snapshot in force as files that `winnow check --reference` reads. */
export async function writeReference(files: StatementFiles): Promise<Statement> {
  const { reference, suspended } = await readActiveConfiguration();
  if (reference === undefined)
    throw new Refusal("not-found", "No reference tables are loaded, so the service judges without any.");
  const store = storeOf("reference");
  const { tables, layouts } = await readSnapshot(store, reference.id);
  for (const table of tables)
    for await (const text of tableText(store, table)) await files.write(tableFileName(table), text);
  for (const { name, content } of layouts) await files.write(name, `${JSON.stringify(content, null, 2)}\n`);
  const notices = [`These are the tables and layout files of snapshot ${reference.id}.`];
  if (suspended.length > 0)
    notices.push(`The service has suspended ${suspended.join(", ")}, which winnow check cannot know.`);
  return { records: tables.reduce((sum, { rows }) => sum + rows, 0), notices };
}
