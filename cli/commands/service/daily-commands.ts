import type { Command } from "commander";
import { DEFAULT_OUT, parseSubmitter, parseYear } from "../../options.ts";
import { parseCount, serviceCommand } from "./service-command.ts";

/** Adds the commands by which an AIP sees what stands and what is still rejected, and reconciles. */
export function addDailyCommands(program: Command): void {
  const laneCommand = (usage: string, description: string): Command =>
    serviceCommand(program, usage, description)
      .option("--aip <XX>", "the submitter; it may be SRF or TRS", parseSubmitter)
      .option("--year <CCYY>", "the reinsurance year", parseYear);
  const withSelection = (command: Command): Command =>
    command
      .option("--batch <n>", "only what this batch rejected", parseCount)
      .option("--policy <key>", "only this policy's records")
      .option("--type <type>", "only this record type", (text) => text.trim())
      .option("--key <key>", "only the records with this key of their own");

  laneCommand("status", "show each lane's last batch, what stands accepted, and what is outstanding").action(
    async (options) => (await import("./status.ts")).showStatus(options),
  );

  withSelection(laneCommand("outstanding", "list the records that were rejected and not since accepted or deleted"))
    .option("--out <dir>", "also write all of one lane's as outstanding.csv, and as resend.txt to mend and send")
    .action(async (options) => (await import("./outstanding.ts")).showOutstanding(options));

  withSelection(laneCommand("dismiss", "take records that will never be sent again off the outstanding list"))
    .option("--all", "every outstanding record of the lane")
    .requiredOption("--reason <text>", "why; this is recorded with your name")
    .action(async (options) => (await import("./outstanding.ts")).dismiss(options));

  laneCommand("ledger", "write all that stands in a lane: ledger.txt in batch form, and a CSV for each record type")
    .option("--out <dir>", "where the files go", `${DEFAULT_OUT}/ledger`)
    .action(async (options) => (await import("./statements.ts")).saveStatement("ledger", options));

  laneCommand("reconcile <file>", "compare your own full extract with what stands; exit 1 on a difference")
    .option("--out <dir>", "where differences.csv goes", `${DEFAULT_OUT}/reconciliation`)
    .action(async (file, options) => (await import("./reconcile.ts")).reconcileFile(file, options));

  laneCommand("changes", "write changes.csv: the verdicts that a promoted reprocessing changed in a lane")
    .option("--out <dir>", "where the file goes", `${DEFAULT_OUT}/changes`)
    .action(async (options) => (await import("./statements.ts")).saveStatement("changes", options));
}
