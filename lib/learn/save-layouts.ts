import { lstatSync, readFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { Refusal } from "../core/refusal.ts";
import { prepareFolder } from "../storage/output-folder.ts";

export interface LayoutText {
  /** The file's name, which ends in `.layout.json`. */
  readonly name: string;
  readonly text: string;
}

/**
 * Writes layout files into a folder, and returns their paths. If a different file has one of the names, it writes none:
 * the user may have edited that file, and a copy set aside in a reference folder would be loaded with the rest.
 */
export async function saveLayouts(folder: string, files: readonly LayoutText[]): Promise<string[]> {
  prepareFolder(folder);
  const all = files.map(({ name, text }) => ({ path: join(folder, name), text }));
  const toWrite = all.filter(({ path, text }) => !holds(path, text));
  const inTheWay = toWrite.filter(({ path }) => lstatSync(path, { throwIfNoEntry: false }) !== undefined);
  if (inTheWay.length > 0) {
    const paths = inTheWay.map(({ path }) => path).join(", ");
    throw new Refusal(
      "bad-folder",
      `Nothing was written, as it would replace ${paths}. Remove what you do not need, or name another folder with --out.`,
    );
  }
  for (const { path, text } of toWrite) await writeFile(path, text, { flag: "wx" });
  return all.map(({ path }) => path);
}

function holds(path: string, text: string): boolean {
  try {
    return readFileSync(path, "utf8") === text;
  } catch {
    return false;
  }
}
