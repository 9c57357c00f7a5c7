import { Command, CommanderError } from "commander";
import { Refusal } from "../lib/core/refusal.ts";
import manifest from "../package.json" with { type: "json" };
import { EXIT } from "./exit.ts";

type Commands = readonly ((program: Command) => void)[];

export function buildProgram(commands: Commands): Command {
  const program = new Command("winnow")
    .description("Batch acceptance for US federal crop insurance. Winnow is independent of USDA.")
    .version(manifest.version)
    .showHelpAfterError("Add --help for usage.")
    .addHelpText(
      "after",
      "\nExit status: 0 all accepted; 1 something rejected or unknown; 2 wrong usage or an unreadable file; 3 Winnow's fault.",
    )
    .exitOverride();

  for (const add of commands) add(program);
  return program;
}

/** Runs the command line with these commands, and sets the exit status. */
export function runProgram(commands: Commands): void {
  const program = buildProgram(commands);

  // A reader that stops early, such as `head`, is not a fault.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") process.exit(explain(error));
  });
  process.on("uncaughtException", (error) => process.exit(explain(error)));

  program.parseAsync().catch((error: unknown) => {
    process.exitCode = explain(error);
  });
}

/** Says what went wrong, without a stack trace unless WINNOW_DEBUG asks for one, and returns the exit status. */
function explain(error: unknown): number {
  if (error instanceof CommanderError) {
    if (error.exitCode === 0) return EXIT.accepted;
    printJson("bad-usage", error.message.replace(/^error: /, ""));
    return EXIT.refused;
  }
  printJson(error instanceof Refusal ? error.code : "fault", error instanceof Error ? error.message : `${error}`);
  if (error instanceof Refusal) {
    console.error(`winnow: ${error.message}`);
    return EXIT.refused;
  }
  if (process.env.WINNOW_DEBUG) console.error(error);
  else
    console.error(`winnow: failed: ${error instanceof Error ? error.message : error}\nSet WINNOW_DEBUG=1 for details.`);
  return EXIT.fault;
}

/** A program that asked for JSON gets JSON, in the shape that the API gives its errors. */
function printJson(code: string, message: string): void {
  if (process.argv.includes("--json")) console.log(JSON.stringify({ code, message }, null, 2));
}
