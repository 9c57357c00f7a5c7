import { readFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { downloadResults, submit, waitForBatch } from "../../../lib/client/batches.ts";
import { dryRun } from "../../../lib/client/daily.ts";
import { loadReference } from "../../../lib/client/tasks.ts";
import type { Batch, BatchAddress } from "../../../lib/contract/resources.ts";
import { Refusal } from "../../../lib/core/refusal.ts";
import { fileSource } from "../../../lib/input/file-source.ts";
import { prepareResultsFolder } from "../../../lib/library/results-folder.ts";
import { listReferenceFiles } from "../../../lib/reference/folder.ts";
import type { Summary } from "../../../lib/reports/summary.ts";
import { tuneEngineForStack } from "../../engine.ts";
import { exitStatusOf } from "../../exit.ts";
import { onInterrupt } from "../../interrupt.ts";
import { printSummary } from "../../print-summary.ts";
import { printNotices } from "../../text.ts";
import { type Connection, withService } from "./connect.ts";
import { batchName, LANE_NOTE, print, progressOf } from "./output.ts";
import { download } from "./save-files.ts";
import type { ServiceOptions } from "./service-command.ts";
import { Submission } from "./submission.ts";

/** Below this size, changing V8's settings would cost more at the start than it saves. */
const LARGE_BYTES = 4 * 1024 * 1024;

const TABLES_STAY = "The reference tables were loaded before the dry run, and they stay in force.";

interface ResultsOptions extends ServiceOptions {
  readonly out: string;
  readonly asSent?: boolean;
}

interface SubmitOptions extends ResultsOptions {
  readonly reference?: string;
  readonly aip?: string;
  readonly year?: number;
  readonly dryRun?: boolean;
  readonly wait?: boolean;
}

export async function submitFile(file: string, options: SubmitOptions): Promise<void> {
  const { aip, year, reference, wait = true } = options;
  if (reference !== undefined && options.state === undefined) {
    throw new Refusal("bad-usage", '--reference goes with --state. For an endpoint, use "winnow reference load".');
  }
  if (options.dryRun) return tryFile(file, options);
  const source = await fileSource(file);
  const tables = reference === undefined ? undefined : await listReferenceFiles(reference);
  if (options.state !== undefined && source.size >= LARGE_BYTES) tuneEngineForStack();
  const submission = new Submission(options);
  const stopListening = onInterrupt(async () => {
    await submission.awaitNumber();
    console.error(`\nwinnow: interrupted. ${submission.advice()}`);
  });
  const outcome = await withService(options, { recover: true, creates: true }, async (connection) => {
    const { client, show } = connection;
    // This comes before the upload: a batch that is in the ledger should not find that its results have nowhere to go.
    if (wait) prepareResultsFolder(options.out, file);
    if (tables) {
      show("Loading the reference tables");
      printNotices((await loadReference(client, tables)).notices);
    }
    const batch = await submit(client, source, {
      aip,
      year,
      wait,
      name: basename(file),
      onUpload: (bytes) => {
        if (bytes === source.size) submission.upload = "arriving";
        show(`Uploading: ${Math.floor((100 * bytes) / source.size)}%`);
      },
      onUploaded: () => {
        submission.upload = "arrived";
      },
      onBatch: (latest) => {
        submission.batch = latest;
        show(progressOf(latest));
      },
    });
    if (!wait) return batch;
    return saveResults(connection, batch, options.out).catch((error: unknown) => {
      if (batch.state === "finished") printNotices([submission.advice()]);
      throw error;
    });
  }).finally(stopListening);
  if ("uploadId" in outcome) print(options, { batch: outcome }, () => [submission.advice()]);
  else conclude(outcome, options);
}

async function tryFile(file: string, options: SubmitOptions): Promise<void> {
  const { aip, year, out } = options;
  if (options.wait === false)
    throw new Refusal("bad-usage", "A dry run has no batch to fetch later, so it cannot go with --no-wait.");
  const source = await fileSource(file);
  const tables = options.reference === undefined ? undefined : await listReferenceFiles(options.reference);
  const stopListening = onInterrupt(() =>
    console.error("\nwinnow: interrupted. A dry run stores nothing, so run it again."),
  );
  await withService(options, { recover: true, creates: true }, async ({ client, show }) => {
    prepareResultsFolder(out, file);
    if (tables) printNotices([...(await loadReference(client, tables)).notices, TABLES_STAY]);
    const { files } = await dryRun(client, source, {
      aip,
      year,
      name: basename(file),
      onUpload: (bytes) => show(`Uploading: ${Math.floor((100 * bytes) / source.size)}%`),
      onProgress: ({ stage, state }) => show(`Dry run: ${stage ?? state}`),
    });
    await download(files, out);
  }).finally(stopListening);
  conclude(await summaryIn(out), options);
}

async function fetchAsSent(address: BatchAddress, options: ResultsOptions): Promise<void> {
  const path = await withService(options, {}, async ({ client }) => {
    const link = await client.call("getBatchUpload", address);
    await download([link], options.out);
    return join(options.out, link.name);
  });
  print(options, { file: path }, () => [`The file of batch ${batchName(address)}, as it was sent, is ${path}`]);
}

export async function fetchResults(address: BatchAddress, options: ResultsOptions): Promise<void> {
  if (options.asSent) return fetchAsSent(address, options);
  const summary = await withService(options, { recover: true }, async (connection) => {
    const batch = await waitForBatch(connection.client, address, (latest) => connection.show(progressOf(latest)));
    return saveResults(connection, batch, options.out);
  });
  conclude(summary, options);
}

async function saveResults({ client, show }: Connection, batch: Batch, folder: string): Promise<Summary> {
  if (batch.abandoned) {
    const why = `Batch ${batchName(batch)} was abandoned by an operator (${batch.abandoned.reason}), so it has no results.`;
    throw new Refusal("abandoned", `${why} None of it is in the ledger. Send its records again as a new batch.`);
  }
  if (batch.state !== "finished") throw new Error(whyNoResults(batch));
  show("Downloading the results");
  await downloadResults(client, batch, folder, { onNotice: (notice) => printNotices([notice]) });
  return summaryIn(folder);
}

async function summaryIn(folder: string): Promise<Summary> {
  return JSON.parse(await readFile(join(folder, "summary.json"), "utf8")) as Summary;
}

function conclude(summary: Summary, { out, json = false }: ResultsOptions): void {
  printSummary(summary, { out, json, stored: true });
  if (summary.status === "refused" && !summary.dryRun) printNotices([whereRefused(summary.batch)]);
  process.exitCode = exitStatusOf(summary.status);
}

function whereRefused(batch: BatchAddress): string {
  const lane = batch.aip === "00" || batch.year === 0 ? ` ${LANE_NOTE}` : "";
  return `The file is on record as batch ${batchName(batch)}, and the ledger has not changed.${lane}`;
}

function whyNoResults(batch: Batch): string {
  const name = batchName(batch);
  const failed = batchName({ ...batch, number: batch.heldBy ?? batch.number });
  const what = batch.heldBy ? `waits behind ${failed}, which has failed` : `failed: ${batch.failure}`;
  return (
    `Batch ${name} ${what}\nThe file is kept; do not send it again. An operator can run "winnow replay ${failed}", ` +
    `and "winnow results ${name}" then fetches the results.`
  );
}
