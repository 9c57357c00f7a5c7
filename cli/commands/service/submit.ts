import { readFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { downloadResults, submit, waitForBatch } from "../../../lib/client/batches.ts";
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
import { batchName, progressOf } from "./output.ts";
import type { ServiceOptions } from "./service-command.ts";
import { Submission } from "./submission.ts";

/** Below this, changing V8's settings would cost more at the start than it saves. */
const LARGE_BYTES = 4 * 1024 * 1024;

interface ResultsOptions extends ServiceOptions {
  readonly out: string;
}

interface SubmitOptions extends ResultsOptions {
  readonly reference?: string;
  readonly aip?: string;
  readonly year?: number;
}

export async function submitFile(file: string, options: SubmitOptions): Promise<void> {
  const { aip, year, reference } = options;
  if (reference !== undefined && options.state === undefined) {
    throw new Refusal("bad-usage", '--reference goes with --state. For an endpoint, use "winnow reference load".');
  }
  const source = await fileSource(file);
  const tables = reference === undefined ? undefined : await listReferenceFiles(reference);
  if (options.state !== undefined && source.size >= LARGE_BYTES) tuneEngineForStack();
  const submission = new Submission(options);
  const stopListening = onInterrupt(async () => {
    await submission.awaitNumber();
    console.error(`\nwinnow: interrupted. ${submission.advice()}`);
  });
  const summary = await withService(options, { recover: true, creates: true }, async (connection) => {
    const { client, show } = connection;
    // This comes before the upload: a batch that is in the ledger should not find that its results have nowhere to go.
    prepareResultsFolder(options.out, file);
    if (tables) {
      show("Loading the reference tables");
      printNotices((await loadReference(client, tables)).notices);
    }
    const batch = await submit(client, source, {
      aip,
      year,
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
    return saveResults(connection, batch, options.out).catch((error: unknown) => {
      if (batch.state === "finished") printNotices([submission.advice()]);
      throw error;
    });
  }).finally(stopListening);
  conclude(summary, options);
}

export async function fetchResults(address: BatchAddress, options: ResultsOptions): Promise<void> {
  const summary = await withService(options, { recover: true }, async (connection) => {
    const batch = await waitForBatch(connection.client, address, (latest) => connection.show(progressOf(latest)));
    return saveResults(connection, batch, options.out);
  });
  conclude(summary, options);
}

async function saveResults({ client, show }: Connection, batch: Batch, folder: string): Promise<Summary> {
  if (batch.state !== "finished") throw new Error(whyNoResults(batch));
  show("Downloading the results");
  await downloadResults(client, batch, folder, { onNotice: (notice) => printNotices([notice]) });
  return JSON.parse(await readFile(join(folder, "summary.json"), "utf8")) as Summary;
}

function conclude(summary: Summary, { out, json = false }: ResultsOptions): void {
  printSummary(summary, { out, json, stored: true });
  process.exitCode = exitStatusOf(summary.status);
}

function whyNoResults(batch: Batch): string {
  const name = batchName(batch);
  if (batch.abandoned) return `Batch ${name} was abandoned (${batch.abandoned.reason}). None of it is in the ledger.`;
  const failed = batchName({ ...batch, number: batch.heldBy ?? batch.number });
  const what = batch.heldBy ? `waits behind ${failed}, which has failed` : `failed: ${batch.failure}`;
  return (
    `Batch ${name} ${what}\nThe file is kept; do not send it again. An operator can run "winnow replay ${failed}", ` +
    `and "winnow results ${name}" then fetches the results.`
  );
}
