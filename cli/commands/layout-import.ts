import type { Command } from "commander";
import { parseYear } from "../options.ts";

export function addImport(layout: Command): void {
  layout
    .command("import")
    .description("write a layout file from the text of each of RMA's exhibits, and list what it could not use")
    .argument("<exhibit...>", 'tab-separated text, a spreadsheet\'s CSV, or the output of "pdftotext -layout"')
    .requiredOption("--out <dir>", "the folder for the layout files, which --reference then takes")
    .option("--year <ccyy>", "the first reinsurance year that they apply to (default: each exhibit's own)", parseYear)
    .option("--json", "print every field, sentence and doubt as JSON")
    .action(async (paths: string[], options: { out: string; year?: number; json?: boolean }) =>
      (await import("../import-layouts.ts")).importLayouts(paths, options),
    );
}
