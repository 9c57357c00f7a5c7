import { loadReference } from "../../../lib/client/tasks.ts";
import type { ReferenceSnapshot } from "../../../lib/contract/resources.ts";
import type { ReferenceOutcome } from "../../../lib/contract/routes.ts";
import { filesToSend } from "../../../lib/reference/files-to-send.ts";
import { listReferenceFiles } from "../../../lib/reference/folder.ts";
import { counted, shortTime } from "../../../lib/values/words.ts";
import { withService } from "./connect.ts";
import { print, table } from "./output.ts";
import type { ServiceOptions } from "./service-command.ts";

export async function loadFolder(folder: string, options: ServiceOptions): Promise<void> {
  // The files are chosen first, so that the wrong folder makes no state folder.
  const { files, notices } = await filesToSend(await listReferenceFiles(folder));
  const loaded = await withService(options, { creates: true }, ({ client, show }) => {
    show(`Loading ${counted(files.length, "file")}`);
    return loadReference(client, files);
  });
  const result = { ...loaded, notices: [...notices, ...loaded.notices] };
  print(options, result, () => [...describeOutcome(result), ...result.notices]);
}

export async function listReference(options: ServiceOptions): Promise<void> {
  const { snapshot } = await withService(options, {}, ({ client }) => client.call("getReference", {}));
  print(options, { snapshot }, () => (snapshot ? describe(snapshot) : ["No reference tables are loaded."]));
}

export async function showHistory(options: ServiceOptions): Promise<void> {
  const found = await withService(options, {}, ({ client }) => client.call("listReferenceHistory", {}));
  const lines = found.history.flatMap(({ snapshot, at, action, by, changes }, index) => [
    `${snapshot}  ${shortTime(at)} UTC  ${action} by ${by}${index === 0 ? "  (in force)" : ""}`,
    ...changes.map((change) => `  ${change}`),
  ]);
  print(options, found, () => (lines.length > 0 ? lines : ["No reference tables have been loaded."]));
}

export async function useSnapshot(snapshot: string, options: ServiceOptions): Promise<void> {
  const outcome = await withService(options, {}, ({ client }) => client.call("useReference", { snapshot }));
  print(options, outcome, () => describeOutcome(outcome));
}

export async function remove(name: string, options: ServiceOptions & { readonly year?: number }): Promise<void> {
  const outcome = await withService(options, {}, ({ client }) =>
    client.call("removeReference", { name, year: options.year }),
  );
  print(options, outcome, () => describeOutcome(outcome));
}

function describeOutcome({ snapshot, changes }: ReferenceOutcome): string[] {
  return [...describe(snapshot), ...(changes.length > 0 ? changes : ["Nothing changed."])];
}

/** Abbreviates a list of files, since a year of daily files would not fit on a line. */
function someOf(files: readonly string[]): string {
  return (files.length <= 3 ? files : [files[0], `${files.length - 2} more`, files.at(-1)]).join(", ");
}

function describe({ id, loadedAt, loadedBy, tables, layouts }: ReferenceSnapshot): string[] {
  const rows = tables.map(({ code, year, rows, files }) => [code, year?.toString(), rows, someOf(files)]);
  return [
    `Snapshot ${id}, loaded ${loadedAt} by ${loadedBy}`,
    ...(rows.length > 0 ? table(["Table", "Year", "Rows", "Files"], rows) : []),
    ...(layouts.length > 0 ? [`Layout files: ${layouts.join(", ")}`] : []),
  ];
}
