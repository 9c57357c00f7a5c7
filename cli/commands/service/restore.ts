import { waitForTask } from "../../../lib/client/tasks.ts";
import type { Restoration } from "../../../lib/contract/restore.ts";
import { counted } from "../../../lib/values/words.ts";
import type { Connection } from "./connect.ts";
import { table } from "./output.ts";

export async function restoreTable({ client, show }: Connection): Promise<Restoration> {
  show("Bringing the table up to date");
  return (await waitForTask(client, "restore", await client.call("startRestore", {}))).result;
}

export function describeRestoration(restoration: Restoration): string[] {
  const { restoredRecords, lanes, lastExports, unknownUploadCount, unknownUploads } = restoration;
  const lastExport = (kind: "srf" | "trs"): string[] =>
    lastExports[kind] === 0 ? [] : [`The last ${kind.toUpperCase()} export is ${kind}/${lastExports[kind]}.`];
  const lines = [
    restoredRecords === 0
      ? "The table lacked nothing that the journal holds."
      : `The table is up to date: ${counted(restoredRecords, "record")} came back from the journal.`,
    ...(lanes.length === 0
      ? []
      : table(
          ["Lane", "Last batch"],
          lanes.map(({ aip, year, committed }) => [`${aip}/${year}`, committed]),
        )),
    ...lastExport("srf"),
    ...lastExport("trs"),
  ];
  if (unknownUploadCount === 0) return lines;
  return [
    ...lines,
    `No sender is known for ${counted(unknownUploadCount, "uploaded file")}. Such a file is in no batch, and must be sent again.`,
    ...table(
      ["Upload", "Stored"],
      unknownUploads.map(({ uploadId, storedAt }) => [uploadId, storedAt]),
    ),
  ];
}
