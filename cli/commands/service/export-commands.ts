import { Argument, type Command, InvalidArgumentError, Option } from "commander";
import type { ExportAddress } from "../../../lib/contract/exports.ts";
import { dashed, isDay } from "../../../lib/values/dates.ts";
import { DEFAULT_OUT, parseAip } from "../../options.ts";
import { parseCount, serviceCommand } from "./service-command.ts";

export function addExportCommands(program: Command): void {
  const parent = program.command("export").description("write Treasury files from what has been accepted");
  const withOut = (usage: string, description: string): Command =>
    serviceCommand(parent, usage, description).option("--out <dir>", "where the files go", `${DEFAULT_OUT}/exports`);

  withOut("srf", "report escrow funding that has not been exported yet, as payments to each AIP")
    .requiredOption("--from <date>", "the first Check Issued Date, as YYYY-MM-DD", parseDate)
    .requiredOption("--to <date>", "the last such date", parseDate)
    .option("--date <date>", "the voucher's date (default: today)", parseDate)
    .option("--dry-run", "show what would be paid; write no file for Treasury, and mark nothing as exported")
    .option(
      "--settings <file>",
      "first replace the saved settings, with all their payees; see events/samples/srf-settings.json",
    )
    .action(async (options) => (await import("./exports.ts")).exportSrf(options));

  serviceCommand(parent, "release", "let the next SRF export pay a check that is held back as a repeat")
    .argument("<hold...>", "the hold's ID in the export's list, such as 3-1")
    .requiredOption("--reason <text>", "why it is no repeat; this is recorded with your name")
    .action(async (holds, options) => (await import("./exports.ts")).release(holds, options));

  serviceCommand(parent, "void", "say that an SRF export's file was not paid, so that its dollars are due again")
    .argument("<export>", "the export, such as srf/12", parseExport)
    .requiredOption("--reason <text>", "why; this is recorded with your name")
    .action(async (address, options) => (await import("./exports.ts")).voidExport(address, options));

  withCriteria(withOut("trs", "write an extract of the collections that have been accepted"))
    .option("--from <date>", "the first business date, as YYYY-MM-DD", parseDate)
    .option("--to <date>", "the last such date", parseDate)
    .option("--name <name>", "the start of the file's name (default: Extract)")
    .action(async (options) => (await import("./exports.ts")).exportTrs(options));

  serviceCommand(parent, "list", "list the exports, the newest first")
    .addArgument(new Argument("[kind]", "only this kind").choices(["srf", "trs"]))
    .option("--limit <n>", "how many of each kind", parseCount, 50)
    .action(async (kind, options) => (await import("./exports.ts")).listExports(kind, options));

  withOut("fetch", "download an export again")
    .argument("<export>", "the export, such as srf/12", parseExport)
    .action(async (address, options) => (await import("./exports.ts")).fetchExport(address, options));

  serviceCommand(
    parent,
    "settings [file]",
    "replace the settings of SRF exports, with all their payees; with no file, show them",
  ).action(async (file, options) => (await import("./export-settings.ts")).settings(file, options));

  serviceCommand(parent, "payee", "add one payee to the settings, or change some of its fields")
    .argument("<XX>", "its AIP Code", parseAip)
    .option("--name <text>", "the payee's name")
    .option("--routing-number <digits>", "its bank's routing number")
    .option("--account-number <text>", "its account number")
    .option("--tin <digits>", "its Taxpayer Identification Number")
    .action(async (code, options) => (await import("./export-settings.ts")).savePayee(code, options));

  const frequency = new Option("--frequency <how-often>", "daily means each Federal Reserve business day");
  withCriteria(serviceCommand(parent, "define <name>", "save a TRS extract that is written on a schedule"))
    .addOption(frequency.choices(["daily", "weekly", "monthly"]).makeOptionMandatory())
    .action(async (name, options) => (await import("./export-settings.ts")).define(name, options));
  serviceCommand(parent, "undefine <name>", "remove a saved extract; what it has written stays").action(
    async (name, options) => (await import("./export-settings.ts")).undefine(name, options),
  );
  serviceCommand(parent, "definitions", "list the saved extracts").action(async (options) =>
    (await import("./export-settings.ts")).definitions(options),
  );
}

function withCriteria(command: Command): Command {
  const type = new Option("--type <type>", "what the extract holds").choices([
    "summary",
    "detail",
    "summary-and-detail",
  ]);
  return command
    .addOption(type.default("summary-and-detail"))
    .option("--alc <alcs>", "only these ALCs; repeat it, or separate them with commas", collect)
    .option("--input-system <names>", "only these input systems; repeat it, or separate them with commas", collect)
    .option("--pii", "include account numbers and other personal data")
    .option("--access-group <id>", "an access group, which follows the extract's name in the file name");
}

function collect(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...text.split(",").map((each) => each.trim())];
}

function parseDate(text: string): string {
  const day = text.replace(/^(\d{4})-(\d\d)-(\d\d)$/, "$1$2$3");
  if (!isDay(day)) throw new InvalidArgumentError("Write a day of the calendar as YYYY-MM-DD, such as 2026-11-30.");
  return dashed(day);
}

function parseExport(text: string): ExportAddress {
  const [, kind, number] = /^(srf|trs)\/(\d{1,8})$/.exec(text.toLowerCase()) ?? [];
  if (kind !== "srf" && kind !== "trs")
    throw new InvalidArgumentError('Name an export as srf/12 or trs/3; "winnow export list" lists them.');
  return { kind, number: Number(number) };
}
