import { randomUUID } from "node:crypto";
import { lstatSync, readFileSync } from "node:fs";
import { rename, writeFile } from "node:fs/promises";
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
 * `isReplaceable` may know a file's text to be as Winnow wrote it.
 */
export async function saveLayouts(
  folder: string,
  files: readonly LayoutText[],
  isReplaceable = (_text: string): boolean => false,
): Promise<string[]> {
  prepareFolder(folder);
  const all = files.map(({ name, text }) => ({ path: join(folder, name), text }));
  const toWrite = all.filter(({ path, text }) => textOf(path) !== text);
  const inTheWay = toWrite.filter(({ path }) => {
    const stats = lstatSync(path, { throwIfNoEntry: false });
    return stats !== undefined && !(stats.isFile() && isReplaceable(textOf(path) ?? ""));
  });
  if (inTheWay.length > 0) {
    const paths = inTheWay.map(({ path }) => path).join(", ");
    throw new Refusal(
      "bad-folder",
      `Nothing was written, as it would replace ${paths}. Remove what you do not need, or name another folder with --out.`,
    );
  }
  for (const { path, text } of toWrite) {
    // A reference folder's hidden files are not loaded, so a draft that is left behind does no harm.
    const draft = join(folder, `.winnow-draft-${randomUUID()}`);
    await writeFile(draft, text, { flag: "wx" });
    await rename(draft, path);
  }
  return all.map(({ path }) => path);
}

function textOf(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return undefined;
  }
}
