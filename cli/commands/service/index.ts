import type { Command } from "commander";
import { addAipCommands } from "./aip-commands.ts";
import { addDailyCommands } from "./daily-commands.ts";
import { addExportCommands } from "./export-commands.ts";
import { addLocalCommands } from "./local-commands.ts";
import { addOperatorCommands } from "./operator-commands.ts";
import { addPeopleCommands } from "./people-commands.ts";

/** Declares the service commands. Each action imports its work when it runs, so that `winnow check` loads none of it. */
export function addServiceCommands(program: Command): void {
  addAipCommands(program);
  addDailyCommands(program);
  addOperatorCommands(program);
  addPeopleCommands(program);
  addExportCommands(program);
  addLocalCommands(program);
}
