import { type Argument, Command, type Option } from "commander";
import { COMMANDS } from "../../cli/commands/index.ts";
import { serviceCommand } from "../../cli/commands/service/service-command.ts";
import { EXIT } from "../../cli/exit.ts";
import { buildProgram } from "../../cli/program.ts";
import { anchorOf, generatedPage, table } from "./markdown.ts";

const EXIT_MEANINGS: Readonly<Record<keyof typeof EXIT, string>> = {
  accepted: "The command did its work. If it judged a file, every record was accepted, with or without warnings.",
  findings:
    "A record was rejected or unknown, or none was judged. Or a command that compares or audits found a difference.",
  refused: "The usage was wrong, the service refused the request, or the file was [refused](files.md#refusals).",
  fault: "Winnow or AWS failed. `WINNOW_DEBUG=1` prints the stack trace.",
};

const SERVICE_OPTIONS = serviceCommand(new Command(), "any", "").options;

/** Returns docs/commands.md, made from the declarations that `winnow --help` prints. */
export function commandsPage(): string {
  const commands = leavesOf(buildProgram(COMMANDS));
  const index = (chosen: readonly Command[]): string =>
    table(
      ["Command", "What it does"],
      chosen.map((each) => [`[${nameOf(each)}](#${anchorOf(nameOf(each))})`, sentence(each.description())]),
    );
  return generatedPage([
    "# Commands",
    "`winnow COMMAND --help` prints the same as this page. If you are new to Winnow, start with the [tutorial](tutorial.md).",
    "## Exit status",
    table(
      ["Status", "Meaning"],
      Object.entries(EXIT_MEANINGS).map(([name, meaning]) => [EXIT[name as keyof typeof EXIT], meaning]),
    ),
    "## Commands that run on their own",
    index(commands.filter((each) => !callsService(each))),
    "## Commands that call a service",
    index(commands.filter(callsService)),
    "### Service options",
    "Each of those takes these options. The service is a [local stack](local-stack.md) or a [deployed one](deployment.md). " +
      "Progress goes to standard error, so with `--json` standard output holds only JSON. " +
      'A request that is refused then gives `{ "code", "message" }`.',
    table(["Option", "Meaning"], SERVICE_OPTIONS.map(optionRow)),
    "## Each command",
    ...commands.flatMap(section),
  ]);
}

/** A command that has subcommands, such as `export`, does nothing itself. */
function leavesOf(command: Command): Command[] {
  return command.commands.length === 0 ? [command] : command.commands.flatMap(leavesOf);
}

function nameOf(command: Command): string {
  return command.parent ? `${nameOf(command.parent)} ${command.name()}` : command.name();
}

function callsService(command: Command): boolean {
  return SERVICE_OPTIONS.every(({ long }) => command.options.some((option) => option.long === long));
}

function section(command: Command): string[] {
  const shared = callsService(command) ? SERVICE_OPTIONS.map(({ long }) => long) : [];
  const options = command.options.filter(({ long, hidden }) => !hidden && !shared.includes(long));
  const usage = [
    nameOf(command),
    ...command.registeredArguments.map(argumentUsage),
    ...options.filter(({ mandatory }) => mandatory).map(optionUsage),
  ];
  const rows = [
    ...command.registeredArguments.filter(({ description }) => description).map(argumentRow),
    ...options.map(optionRow),
  ];
  const also = shared.length > 0 ? " It takes the [service options](#service-options)." : "";
  return [
    `### ${nameOf(command)}`,
    `\`${usage.join(" ")}\``,
    sentence(command.description()) + also,
    ...(rows.length > 0 ? [table(["Argument or option", "Meaning"], rows)] : []),
  ];
}

function argumentUsage(argument: Argument): string {
  const name = argument.name().toUpperCase() + (argument.variadic ? "..." : "");
  return argument.required ? name : `[${name}]`;
}

function optionUsage({ flags }: Option): string {
  return flags.replace(/<(.+)>/, (_, value: string) => value.toUpperCase());
}

function argumentRow(argument: Argument): string[] {
  return [`\`${argumentUsage(argument)}\``, meaningOf(argument)];
}

function optionRow(option: Option): string[] {
  return [`\`${optionUsage(option)}\``, meaningOf(option)];
}

function meaningOf({ description, argChoices, defaultValue }: Argument | Option): string {
  return [
    sentence(description),
    argChoices && `It is one of ${argChoices.map((choice) => `\`${choice}\``).join(", ")}.`,
    defaultValue !== undefined && `The default is \`${defaultValue}\`.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function sentence(text: string): string {
  return `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;
}
