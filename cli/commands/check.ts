import type { Command } from "commander";
import type { CheckFlags } from "../check-file.ts";
import { DEFAULT_OUT, parseAip, parseYear } from "../options.ts";

export function addCheck(program: Command): void {
  program
    .command("check")
    .description("judge a file alone, with no history, and store nothing")
    .argument("<file>", "a batch in any format that Winnow reads; it may be zipped")
    .option("--out <dir>", "where to write the results", DEFAULT_OUT)
    .option("--reference <dir>", "a folder of reference tables and layout files")
    .option("--aip <xx>", "the batch's AIP Code (default: the first record's)", parseAip)
    .option("--year <ccyy>", "the batch's reinsurance year (default: the first record's)", parseYear)
    .option("--received <iso>", "judge dates as if received then, such as 2026-09-01T08:00:00-05:00 (default: now)")
    .option("--json", "print summary.json instead of a report")
    .action(async (file: string, options: CheckFlags) => {
      const { checkFile } = await import("../check-file.ts");
      process.exitCode = await checkFile(file, options);
    });
}
