import { randomUUID } from "node:crypto";
import { access, constants, mkdir } from "node:fs/promises";
import type { WinnowClient } from "../../../lib/client/client.ts";
import { waitForTask } from "../../../lib/client/tasks.ts";
import type {
  Export,
  ExportAddress,
  ExportKind,
  ExportSummary,
  ExtractSelection,
  ReleaseOutcome,
  SrfRequest,
  SrfSettings,
} from "../../../lib/contract/exports.ts";
import { Refusal } from "../../../lib/core/refusal.ts";
import { formatDollars } from "../../../lib/values/money.ts";
import { printNotices } from "../../text.ts";
import { withService } from "./connect.ts";
import { type CriteriaOptions, criteriaOf, readSettingsFile, replaceSettings } from "./export-settings.ts";
import { describeExport, describeFile, describeRelease } from "./export-text.ts";
import { print, table } from "./output.ts";
import { download } from "./save-files.ts";
import type { ServiceOptions } from "./service-command.ts";

type Options = ServiceOptions & { readonly out: string };

/** `printed` has the notices that were printed on the way, which only the JSON repeats. */
type Delivery = ExportAddress & { readonly printed?: readonly string[] | undefined };

const LARGEST_PAGE = 1000;

export async function exportSrf(
  options: Options & SrfRequest & { settings?: string; dryRun?: boolean },
): Promise<void> {
  const { from, to, date } = options;
  const settings = options.settings === undefined ? undefined : await readSettingsFile(options.settings);
  if (options.dryRun) return previewSrf(options, settings);
  await deliver(options, async (client) => {
    const saved = settings === undefined ? undefined : await replaceSettings(client, settings);
    const task = await client.call("startSrfExport", { from, to, date, requestId: randomUUID() });
    return { ...(await waitForTask(client, "export-srf", task)).result, printed: saved?.notices };
  });
}

async function previewSrf(options: Options & SrfRequest, settings: SrfSettings | undefined): Promise<void> {
  const { from, to, date, out } = options;
  const { result, files, printed } = await withService(options, { recover: true }, async ({ client }) => {
    const saved = settings === undefined ? undefined : await replaceSettings(client, settings);
    if (saved !== undefined) printNotices(["The settings were saved before the dry run, and they stay."]);
    const outcome = await waitForTask(client, "export-srf", await client.call("startSrfDryRun", { from, to, date }));
    await download(outcome.files, out);
    return { ...outcome, printed: saved?.notices ?? [] };
  });
  const names = files.map(({ name }) => name);
  print(options, { ...result, notices: [...printed, ...result.notices], files: names }, () => [
    "DRY RUN: nothing was exported, and no check was held back. This is what the export would say.",
    ...describeExport(result, options),
    "",
    `The lists are in ${out}: ${names.join(", ")}`,
  ]);
}

export async function voidExport(
  { kind, number }: ExportAddress,
  options: ServiceOptions & { reason: string },
): Promise<void> {
  if (kind !== "srf")
    throw new Refusal("bad-usage", "Only an SRF export can be voided. A TRS extract marks nothing as exported.");
  const outcome = await withService(options, {}, ({ client }) =>
    client.call("voidExport", { number, reason: options.reason }),
  );
  const { amount, by, at } = outcome.void;
  print(options, outcome, () => [
    outcome.alreadyVoid
      ? `Export srf/${number} was already voided by ${by} at ${at}. Its dollars fall due only once.`
      : `Voided export srf/${number}. Its ${formatDollars(amount)} is due again, in the next SRF export that covers its dates.`,
  ]);
}

export async function release(holds: readonly string[], options: ServiceOptions & { reason: string }): Promise<void> {
  const releases: ReleaseOutcome[] = [];
  try {
    await withService(options, {}, async ({ client }) => {
      for (const hold of holds) releases.push(await client.call("releaseCheck", { hold, reason: options.reason }));
    });
  } finally {
    // The releases before one that is refused stand, so they are reported too.
    if (releases.length > 0) print(options, { releases }, () => releases.map(describeRelease));
  }
}

export function exportTrs(
  options: Options & CriteriaOptions & Pick<ExtractSelection, "from" | "to" | "name">,
): Promise<void> {
  const { from, to, name } = options;
  const selection = { ...criteriaOf(options), from, to, name };
  return deliver(options, async (client) => {
    const task = await client.call("startTrsExport", { selection, requestId: randomUUID() });
    return (await waitForTask(client, "export-trs", task)).result;
  });
}

export function fetchExport(address: ExportAddress, options: Options): Promise<void> {
  return deliver(options, async () => address);
}

/** The folder is tried first, so that no export is made which cannot be saved. */
async function deliver(options: Options, make: (client: WinnowClient) => Promise<Delivery>): Promise<void> {
  const { out } = options;
  const { made, notices } = await withService(options, {}, async ({ client, show }) => {
    await tryFolder(out);
    show("Exporting");
    const { kind, number, printed = [] } = await make(client);
    const found = await client.call("getExport", { kind, number });
    await download(found.files, out).catch((cause: Error) => {
      throw new Error(`${cause.message}\nThe export stands. "winnow export fetch ${kind}/${number}" downloads it.`, {
        cause,
      });
    });
    const made: Export & { files: string[] } = { ...found.export, files: found.files.map(({ name }) => name) };
    return { made, notices: [...printed, ...made.notices] };
  });
  print(options, { ...made, notices }, () => [
    ...describeExport(made, options),
    "",
    `In ${out}: ${made.files.join(", ")}`,
  ]);
}

async function tryFolder(folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true });
    await access(folder, constants.W_OK);
  } catch (cause) {
    throw new Refusal("bad-folder", `Cannot write to ${folder}: ${(cause as Error).message}`, { cause });
  }
}

export async function listExports(
  only: ExportKind | undefined,
  options: ServiceOptions & { limit: number },
): Promise<void> {
  const exports: ExportSummary[] = [];
  const notices = new Set<string>();
  await withService(options, {}, async ({ client }) => {
    for (const kind of only === undefined ? (["srf", "trs"] as const) : [only]) {
      let cursor: string | undefined;
      for (let left = options.limit; left > 0; left -= LARGEST_PAGE) {
        const page = await client.call("listExports", { kind, limit: Math.min(left, LARGEST_PAGE), cursor });
        exports.push(...page.exports);
        for (const notice of page.notices ?? []) notices.add(notice);
        cursor = page.cursor;
        if (cursor === undefined) break;
      }
    }
  });
  const rows = exports.map(({ kind, number, createdAt, from, to, totalCount, totalAmount, ...rest }) => [
    `${kind}/${number}`,
    `${createdAt.slice(0, 19)}Z`,
    from,
    to,
    totalCount,
    formatDollars(totalAmount),
    describeFile(rest),
  ]);
  printNotices([...notices]);
  print(options, { exports, ...(notices.size > 0 && { notices: [...notices] }) }, () =>
    rows.length === 0
      ? ["Nothing has been exported."]
      : table(["Export", "Made", "From", "To", "Count", "Total", "File"], rows),
  );
}
