import type { Command } from "commander";

/** Each adds one command. It imports its work inside its action, so that `winnow check` loads none of it. */
const COMMANDS: readonly ((program: Command) => void)[] = [];

export function addServiceCommands(program: Command): void {
  for (const add of COMMANDS) add(program);
}
