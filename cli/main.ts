import { COMMANDS } from "./commands/index.ts";
import { runProgram } from "./program.ts";

runProgram(COMMANDS);
