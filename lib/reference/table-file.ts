import { getJson, type ObjectStore } from "../storage/object-store.ts";
import { keyedGroups, partKey, type SnapshotTable, type TableIndex } from "./snapshot.ts";

/** A load reads from this name which table it is, and whether it is whole. */
export function tableFileName({ code, year, partial }: SnapshotTable): string {
  return year === null ? `table-${code}.txt` : `${year}_${code}_${partial ? "Daily" : "YTD"}.txt`;
}

/** Gives a stored table back as a pipe-delimited file, with its header and the rows in force. */
export async function* tableText(store: ObjectStore, { columns, index }: SnapshotTable): AsyncGenerator<string> {
  yield `${columns.join("|")}\n`;
  const rowOf = (line: string): string => {
    const cells = line.split("|");
    return `${columns.map((_, at) => cells[at] ?? "").join("|")}\n`;
  };
  for (const { part } of (await getJson<TableIndex>(store, partKey(index))).runs)
    for (const [, lines] of keyedGroups(await store.get(partKey(part)))) yield lines.map(rowOf).join("");
}
