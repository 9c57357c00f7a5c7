import { addCheck } from "./check.ts";
import { addCompare } from "./compare.ts";
import { addGenerate } from "./generate.ts";
import { addLayout } from "./layout.ts";
import { addMend } from "./mend.ts";
import { addRules } from "./rules.ts";
import { addServiceCommands } from "./service/index.ts";

/** This lists every command, in the order of `winnow --help` and of docs/commands.md. */
export const COMMANDS = [addCheck, addMend, addServiceCommands, addRules, addLayout, addCompare, addGenerate];
