import { access, constants, mkdir, readdir, realpath, rm } from "node:fs/promises";
import { join } from "node:path";
import { Refusal } from "../lib/edits/refusal.ts";
import { RETURNED_FILES } from "../lib/formats/returned-files.ts";

const RESULT_FILES: readonly string[] = [...RETURNED_FILES, "findings.csv", "summary.json", "report.html"];

const CAUSES: Readonly<Record<string, string>> = {
  EEXIST: "it is a file",
  ENOTDIR: "part of its path is a file",
  EACCES: "permission is denied",
  EROFS: "it is read-only",
};

/** Makes the folder, and clears an earlier run's results so that none is taken for this run's. Other files stay. */
export async function prepareResultsFolder(folder: string, inputFile?: string): Promise<void> {
  let stale: string[];
  try {
    await mkdir(folder, { recursive: true });
    await access(folder, constants.W_OK);
    const real = await realpath(folder);
    stale = (await readdir(real)).filter((name) => RESULT_FILES.includes(name)).map((name) => join(real, name));
  } catch (cause) {
    const { code = "", message } = cause as NodeJS.ErrnoException;
    throw new Refusal("bad-folder", `Cannot write results to ${folder}: ${CAUSES[code] ?? message}.`, { cause });
  }
  if (inputFile !== undefined && stale.includes(await realpath(inputFile).catch(() => inputFile)))
    throw new Refusal("bad-folder", `The results would overwrite ${inputFile}. Name another folder with --out.`);
  await Promise.all(stale.map((path) => rm(path)));
}
