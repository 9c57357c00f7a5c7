import type { Command } from "commander";
import { addImport } from "./layout-import.ts";
import { addInfer } from "./layout-infer.ts";

/** Each function adds one subcommand to `winnow layout`. */
const SUBCOMMANDS: readonly ((layout: Command) => void)[] = [addInfer, addImport];

export function addLayout(program: Command): void {
  const layout = program.command("layout").description("write layout files from what you hold");
  for (const add of SUBCOMMANDS) add(layout);
}
