import { type Command, Option } from "commander";
import { parseYear } from "../options.ts";

export function addMend(program: Command): void {
  const dates = new Option("--dates <order>", "how a date such as 9/1/2026 is meant; without this, it is left");
  program
    .command("mend <file>")
    .description("write a copy of a PASS batch with the repairs that are certain, and list each by line")
    .requiredOption("--out <file>", "where the copy goes; it is never the input")
    .option("--reference <dir>", "use the layout files in this folder")
    .option("--year <CCYY>", "the reinsurance year (default: that of the first record)", parseYear)
    .addOption(dates.choices(["month-first", "day-first"]))
    .option("--json", "print JSON")
    .action(async (file, options) => (await import("../mend-file.ts")).mendFile(file, options));
}
