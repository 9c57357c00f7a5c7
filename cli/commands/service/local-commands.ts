import { type Command, InvalidArgumentError } from "commander";

export function addLocalCommands(program: Command): void {
  program
    .command("serve")
    .description("keep a local stack up, for --endpoint or curl")
    .option("--state <dir>", "the folder that keeps its data", ".winnow/state")
    .option("--reference <dir>", "load these reference tables first")
    .option("--port <n>", "the API's port on 127.0.0.1; 0 takes any that is free", parsePort, 4680)
    .option("--json", "print the endpoint, and then each finished batch, as lines of JSON")
    .action(async (options) => (await import("./serve.ts")).serve(options));

  program
    .command("invoke <function> <event>")
    .description("run one Lambda function locally on the event in a JSON file, such as events/split.json")
    .option("--state <dir>", "use this folder's data (default: a throwaway stack that holds the sample batch)")
    .action(async (name, event, options) => (await import("./invoke.ts")).invoke(name, event, options));
}

function parsePort(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError("It must be from 0 to 65535.");
  return Number(text);
}
