// This entry point runs only `winnow check`. It is built as one file, which starts sooner than the many chunks of the whole
// command.
import { addCheck } from "./commands/check.ts";
import { runProgram } from "./program.ts";

runProgram([addCheck]);
