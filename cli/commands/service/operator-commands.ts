import type { Command } from "commander";
import { DEFAULT_OUT, parseSubmitter, parseYear } from "../../options.ts";
import { parseBatch, parseCount, serviceCommand } from "./service-command.ts";

export function addOperatorCommands(program: Command): void {
  const reference = program.command("reference").description("manage the reference tables and layout files");
  serviceCommand(
    reference,
    "load <dir>",
    "make a new snapshot, replacing only the tables and years in the folder",
  ).action(async (folder, options) => (await import("./reference.ts")).loadFolder(folder, options));
  serviceCommand(reference, "list", "show the snapshot in force").action(async (options) =>
    (await import("./reference.ts")).listReference(options),
  );

  serviceCommand(reference, "pull", "fetch the tables and layout files in force, for winnow check --reference")
    .option("--out <dir>", "where the files go", `${DEFAULT_OUT}/reference`)
    .action(async (options) => (await import("./statements.ts")).saveStatement("reference", options));
  serviceCommand(reference, "history", "list the snapshots that have been in force, and what each changed").action(
    async (options) => (await import("./reference.ts")).showHistory(options),
  );
  serviceCommand(reference, "use <snapshot>", "put an earlier snapshot in force again").action(
    async (snapshot, options) => (await import("./reference.ts")).useSnapshot(snapshot, options),
  );
  serviceCommand(reference, "remove <name>", "make a new snapshot without a table, such as A00420, or a layout file")
    .option("--year <CCYY>", "only this year's table", parseYear)
    .action(async (name, options) => (await import("./reference.ts")).remove(name, options));

  serviceCommand(program, "suspend [type]", "suspend a record type; with none, list those suspended").action(
    async (type, options) => (await import("./suspensions.ts")).changeSuspension("suspend", type, options),
  );
  serviceCommand(program, "resume <type>", "take a suspended record type again").action(async (type, options) =>
    (await import("./suspensions.ts")).changeSuspension("resume", type, options),
  );

  serviceCommand(program, "replay", "rerun failed or interrupted batches under their own numbers, and wait for them")
    .argument("[batch]", "the batch, such as XX/2027/12", parseBatch)
    .option("--all", "every one that has failed or was interrupted")
    .action(async (batch, options) => (await import("./recovery.ts")).replay(batch, options));

  serviceCommand(program, "restore", "bring a table that was put back in time up to date, and then replay").action(
    async (options) => (await import("./recovery.ts")).restore(options),
  );

  serviceCommand(program, "abandon", "give up a batch that cannot finish, and free its lane")
    .argument("<batch>", "the batch, such as XX/2027/12", parseBatch)
    .requiredOption("--reason <text>", "why; it is kept with the batch")
    .action(async (batch, options) => (await import("./recovery.ts")).abandon(batch, options));

  serviceCommand(
    program,
    "reprocess",
    "judge a year's batches again under today's rules and tables; nothing live changes",
  )
    .requiredOption("--year <CCYY>", "the reinsurance year", parseYear)
    .option("--aip <XX>", "only this submitter's lane; it may be SRF or TRS", parseSubmitter)
    .option("--restart", "drop a run that has not been promoted, and begin anew")
    .option("--out <dir>", "where the report goes", `${DEFAULT_OUT}/reprocessing`)
    .action(async (options) => (await import("./reprocessing.ts")).reprocess(options));

  serviceCommand(program, "promote", "make a year's reprocessed ledger the live one")
    .option("--year <CCYY>", "the reinsurance year (default: the only one that can be meant)", parseYear)
    .option("--aip <XX>", "only this submitter's lane; it may be SRF or TRS", parseSubmitter)
    .option("--undo", "go back to the ledger that was live before")
    .action(async (options) => (await import("./reprocessing.ts")).promote(options));

  serviceCommand(program, "audit", "recompute the ledger's invariants and counts; exit 1 on a difference")
    .option("--aip <XX>", "only this submitter's lanes; it may be SRF or TRS", parseSubmitter)
    .option("--year <CCYY>", "only this reinsurance year's lanes", parseYear)
    .action(async (options) => (await import("./audit.ts")).audit(options));

  serviceCommand(program, "actions", "list what operators have done, the newest first")
    .option("--limit <n>", "how many", parseCount, 50)
    .action(async (options) => (await import("./actions.ts")).listActions(options));
}
