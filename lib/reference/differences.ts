import { isDeepStrictEqual } from "node:util";
import { counted, grouped } from "../values/words.ts";
import { type Manifest, tableIdentity } from "./snapshot.ts";

/** Says, in a sentence each, which tables and layout files differ between two snapshots. */
export function differences(before: Manifest | undefined, after: Manifest): string[] {
  const sentences: string[] = [];
  const tables = new Map(before?.tables.map((table) => [tableIdentity(table), table]));
  for (const table of after.tables) {
    const name = tableIdentity(table);
    const earlier = tables.get(name);
    if (earlier === undefined) sentences.push(`Added table ${name}, with ${counted(table.rows, "row")}.`);
    else if (earlier.index !== table.index)
      sentences.push(`Changed table ${name}: it had ${counted(earlier.rows, "row")}, and has ${grouped(table.rows)}.`);
    tables.delete(name);
  }
  for (const name of tables.keys()) sentences.push(`Removed table ${name}.`);
  const layouts = new Map(before?.layouts.map(({ name, content }) => [name, content]));
  for (const { name, content } of after.layouts) {
    if (!layouts.has(name)) sentences.push(`Added layout file ${name}.`);
    else if (!isDeepStrictEqual(layouts.get(name), content)) sentences.push(`Changed layout file ${name}.`);
    layouts.delete(name);
  }
  for (const name of layouts.keys()) sentences.push(`Removed layout file ${name}.`);
  return sentences;
}
