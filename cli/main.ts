import { addCheck } from "./commands/check.ts";
import { addCompare } from "./commands/compare.ts";
import { addGenerate } from "./commands/generate.ts";
import { addLayout } from "./commands/layout.ts";
import { addRules } from "./commands/rules.ts";
import { addServiceCommands } from "./commands/service/index.ts";
import { runProgram } from "./program.ts";

runProgram([addCheck, addServiceCommands, addRules, addLayout, addCompare, addGenerate]);
