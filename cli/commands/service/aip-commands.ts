import type { Command } from "commander";
import { DEFAULT_OUT, parseAip, parseSubmitter, parseYear } from "../../options.ts";
import { parseBatch, serviceCommand } from "./service-command.ts";

/** What an AIP may do with its own batches, and an operator with anyone's. */
export function addAipCommands(program: Command): void {
  serviceCommand(program, "submit <file>", "send a batch, wait for its verdicts and download the results")
    .option("--out <dir>", "where the results go", DEFAULT_OUT)
    .option("--reference <dir>", "with --state, load these reference tables first")
    .option("--aip <XX>", "the submitter (default: that of the first record)", parseAip)
    .option("--year <CCYY>", "the reinsurance year (default: that of the first record)", parseYear)
    .action(async (file, options) => (await import("./submit.ts")).submitFile(file, options));

  serviceCommand(program, "batches", "list batches, with each one's state, stage and age")
    .option("--aip <XX>", "only this submitter's; it may be SRF or TRS", parseSubmitter)
    .option("--year <CCYY>", "only this reinsurance year's", parseYear)
    .option("--unfinished", "only those that wait, run or have failed")
    .action(async (options) => (await import("./batches.ts")).listBatches(options));

  serviceCommand(program, "results", "wait for a batch that was sent earlier, and download its results")
    .argument("<batch>", "such as XX/2027/12", parseBatch)
    .option("--out <dir>", "where the results go", DEFAULT_OUT)
    .action(async (batch, options) => (await import("./submit.ts")).fetchResults(batch, options));

  serviceCommand(program, "policy <key>", "show what stands accepted for a policy, and which batch brought each record")
    .option("--aip <XX>", "only this submitter's; it may be SRF or TRS", parseSubmitter)
    .option("--year <CCYY>", "only this reinsurance year's", parseYear)
    .action(async (key, options) => (await import("./policy.ts")).showPolicy(key, options));
}
