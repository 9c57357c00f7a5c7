import type { Command } from "commander";
import type { CompareFlags } from "../compare-files.ts";

export function addCompare(program: Command): void {
  program
    .command("compare")
    .description("judge again the files that RMA returned, and say how often Winnow agrees")
    .argument("<returned...>", "the accepted, rejected, exception and count files of one or more PASS batches")
    .option("--reference <dir>", "a folder of reference tables and layout files")
    .option("--json", "print the comparison as JSON")
    .addHelpText("after", "\nExit status: 0 if every returned record was compared and Winnow agrees on it, else 1.")
    .action(async (paths: string[], flags: CompareFlags) => {
      process.exitCode = await (await import("../compare-files.ts")).compareFiles(paths, flags);
    });
}
