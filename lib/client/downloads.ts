import pMap from "p-map";
import type { FileLink } from "../contract/resources.ts";
import { writeFiles } from "../storage/output-folder.ts";
import { download as fetchInto } from "./transfers.ts";

export interface DownloadOptions {
  /** This is called with a notice when files in the folder are set aside to make room. */
  readonly onNotice?: (notice: string) => void;
}

/** Saves each file under its name in the folder, once all are whole. A different file of that name is set aside. */
export async function download(
  files: readonly FileLink[],
  folder: string,
  { onNotice }: DownloadOptions = {},
): Promise<void> {
  const { notices } = await writeFiles(folder, async (draft) => {
    const failures: unknown[] = [];
    // Each download is left to end, so that nothing is still writing when the draft is removed.
    const attempt = (file: FileLink): Promise<unknown> =>
      fetchInto([file], draft).catch((error: unknown) => failures.push(error));
    await pMap(files, attempt, { concurrency: 16 });
    if (failures.length > 0) throw failures[0];
  });
  for (const notice of notices) onNotice?.(notice);
}
