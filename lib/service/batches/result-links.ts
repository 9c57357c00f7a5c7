import type { FileLink } from "../../contract/resources.ts";
import { SUMMARY_FILE } from "../../storage/summary-file.ts";
import { fileLinks } from "../aws/links.ts";
import { NOTED_FOLDER } from "../reprocessing/changes.ts";
import type { Run } from "./runs.ts";

/** Gives a link to each of a run's result files. If reprocessing changed its verdicts, the summary is the one that says so. */
export async function resultLinks({ job, outcome, comparison }: Run): Promise<FileLink[]> {
  const links = (outcome?.files ?? []).map((name) => {
    const folder = name === SUMMARY_FILE && comparison?.hasNotedSummary ? NOTED_FOLDER : "";
    return fileLinks("results", job.resultPrefix + folder, [name]);
  });
  return (await Promise.all(links)).flat();
}
