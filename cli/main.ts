import { addCheck } from "./commands/check.ts";
import { addGenerate } from "./commands/generate.ts";
import { addRules } from "./commands/rules.ts";
import { addServiceCommands } from "./commands/service/index.ts";
import { runProgram } from "./program.ts";

runProgram([addCheck, addServiceCommands, addRules, addGenerate]);
