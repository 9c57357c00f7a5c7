import { type Command, InvalidArgumentError } from "commander";
import type { GenerateOptions } from "../../lib/formats/pass/write/generate.ts";
import { parseAip, parseYear } from "../options.ts";

function parseWhole(least: number): (text: string) => number {
  return (text) => {
    if (!/^\d{1,9}$/.test(text) || Number(text) < least)
      throw new InvalidArgumentError(`Give a whole number from ${least} to 999999999.`);
    return Number(text);
  };
}

function parseRate(text: string): number {
  const rate = text.endsWith("%") ? Number(text.slice(0, -1)) / 100 : Number(text);
  if (text === "" || !(rate >= 0 && rate <= 1))
    throw new InvalidArgumentError("Give a share from 0 to 1, such as 0.02, or a percentage such as 2%.");
  return rate;
}

export function addGenerate(program: Command): void {
  program
    .command("generate")
    .description("write a realistic PASS batch of made-up policies, shuffled, for trials")
    .option("--records <n>", "how many records", parseWhole(1), 1000)
    .option(
      "--errors <rate>",
      "the share of records that get a fault; those that depend on them are rejected too",
      parseRate,
      0,
    )
    .option("--seed <s>", "the same seed gives the same batch", parseWhole(0), 1)
    .option("--aip <xx>", "the AIP Code", parseAip, "ZZ")
    .option("--year <ccyy>", "the reinsurance year; dates fall in its first month", parseYear, 2027)
    .option("--out <file>", "where to write it (default: standard output)")
    .action(async (options: GenerateOptions & { out?: string }) =>
      (await import("../generate-file.ts")).generateFile(options),
    );
}
