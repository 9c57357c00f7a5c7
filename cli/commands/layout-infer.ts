import type { Command } from "commander";
import type { InferFlags } from "../infer-layouts.ts";

export function addInfer(layout: Command): void {
  layout
    .command("infer")
    .description("find where your batches have the fields of Winnow's provisional layouts")
    .argument("<batch...>", "PASS batches as you send them; they may be zipped")
    .requiredOption("--out <dir>", "where to write the layout files")
    .option("--reference <dir>", "a folder of reference tables, by which codes are told from other columns")
    .option("--json", "print the evidence as JSON")
    .action(async (batches: string[], flags: InferFlags) =>
      (await import("../infer-layouts.ts")).inferFromFiles(batches, flags),
    );
}
