import { readdir, stat } from "node:fs/promises";
import { basename, join } from "node:path";
import { Refusal } from "../core/refusal.ts";
import { fileSource } from "../input/file-source.ts";
import type { ReferenceFile } from "./load.ts";

/** Matches hidden files, and the lock files of an open spreadsheet. */
const CLUTTER = /^(?:\.|~\$|thumbs\.db$|desktop\.ini$)/i;

/**
 * Lists the files directly in a folder, in the order of their names. The path of one file, such as a zip, gives that
 * file.
 */
export async function listReferenceFiles(folder: string): Promise<ReferenceFile[]> {
  let names: string[];
  try {
    names = await readdir(folder);
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    if (code === "ENOTDIR") return [{ name: basename(folder), source: await fileSource(folder) }];
    const reason = code === "ENOENT" ? "it does not exist" : message;
    throw new Refusal("unreadable-file", `Cannot read the reference folder ${folder}: ${reason}.`, { cause });
  }
  const files: ReferenceFile[] = [];
  for (const name of names.filter((each) => !CLUTTER.test(each)).sort()) {
    const path = join(folder, name);
    // A broken link is passed on to `fileSource`, whose error names it.
    const stats = await stat(path).catch(() => undefined);
    if (stats === undefined || stats.isFile()) files.push({ name, source: await fileSource(path) });
  }
  if (files.length === 0) {
    throw new Refusal("no-tables", `The reference folder ${folder} holds no files. Folders within it are not read.`);
  }
  return files;
}
