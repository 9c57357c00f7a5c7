import type { Command } from "commander";
import { DEFAULT_OUT, parseAip, parseSubmitter, parseYear } from "../../options.ts";
import { parseBatch, serviceCommand } from "./service-command.ts";

/** Adds the commands that an AIP may run on its own batches, and an operator on anyone's. */
export function addAipCommands(program: Command): void {
  serviceCommand(program, "submit <file>", "send a batch, wait for its verdicts and download the results")
    .option("--out <dir>", "where the results go", DEFAULT_OUT)
    .option("--dry-run", "judge it against the ledger, and store nothing; it takes no batch number")
    .option("--no-wait", "return as soon as the file has its batch number")
    .option("--reference <dir>", "with --state, load these reference tables first")
    .option("--aip <XX>", "the submitter (default: that of the first record)", parseAip)
    .option("--year <CCYY>", "the reinsurance year (default: that of the first record)", parseYear)
    .action(async (file, options) => (await import("./submit.ts")).submitFile(file, options));

  serviceCommand(program, "batches", "list batches, with each one's state, received time and counts")
    .option("--aip <XX>", "only this submitter's; it may be SRF or TRS", parseSubmitter)
    .option("--year <CCYY>", "only this reinsurance year's", parseYear)
    .option("--unfinished", "only those that wait, run or have failed")
    .action(async (options) => (await import("./batches.ts")).listBatches(options));

  serviceCommand(program, "results", "wait for a batch that was sent earlier, and download its results")
    .argument("<batch>", "the batch, such as XX/2027/12", parseBatch)
    .option("--out <dir>", "where the results go", DEFAULT_OUT)
    .option("--as-sent", "download the batch's file as it was sent, in place of its results")
    .action(async (batch, options) => (await import("./submit.ts")).fetchResults(batch, options));

  serviceCommand(program, "policy <key>", "show what stands accepted for a policy, and which batch brought each record")
    .option("--aip <XX>", "only this submitter's; it may be SRF or TRS", parseSubmitter)
    .option("--year <CCYY>", "only this reinsurance year's", parseYear)
    .action(async (key, options) => (await import("./policy.ts")).showPolicy(key, options));
}
