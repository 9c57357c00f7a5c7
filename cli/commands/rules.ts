import type { Command } from "commander";
import type { CatalogueOptions } from "../catalogue.ts";
import { parseYear } from "../options.ts";

function withCatalogueOptions(command: Command): Command {
  return command
    .option("--year <ccyy>", "as they stand in this reinsurance year (default: the latest)", parseYear)
    .option("--reference <dir>", "as the layout files in this folder change them")
    .option("--json", "print JSON");
}

export function addRules(program: Command): void {
  withCatalogueOptions(program.command("rules"))
    .description("list the rules, each marked exhibit or reading")
    .argument("[type]", "a record type such as P20A, whose layout is shown too, or a format such as pass")
    .action(async (type: string | undefined, options: CatalogueOptions) =>
      (await import("../catalogue.ts")).listRules(type, options),
    );
  withCatalogueOptions(program.command("explain"))
    .description("explain the rule behind a finding")
    .argument("<rule-id>", "the Rule ID in findings.csv or exceptions.txt")
    .action(async (id: string, options: CatalogueOptions) =>
      (await import("../catalogue.ts")).explainRule(id, options),
    );
}
