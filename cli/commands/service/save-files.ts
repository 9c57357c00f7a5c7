import { download as downloadFiles } from "../../../lib/client/downloads.ts";
import type { FileLink } from "../../../lib/contract/resources.ts";
import { printNotices } from "../../text.ts";

/** Downloads the files, and says which of the user's own were set aside to make room. */
export async function download(files: readonly FileLink[], folder: string): Promise<void> {
  await downloadFiles(files, folder, { onNotice: (notice) => printNotices([notice]) });
}
