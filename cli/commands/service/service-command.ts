import { type Command, InvalidArgumentError } from "commander";
import type { BatchAddress } from "../../../lib/contract/resources.ts";
import { parseAip } from "../../options.ts";

export interface ServiceOptions {
  readonly state?: string;
  readonly endpoint?: string;
  readonly as?: string;
  readonly json?: boolean;
}

/** Declares a command that talks to the service, with the options that all of them take. */
export function serviceCommand(parent: Command, usage: string, description: string): Command {
  return parent
    .command(usage)
    .description(description)
    .option("--state <dir>", "run a local stack that keeps its data in this folder")
    .option("--endpoint <url>", "use a deployed API or a running `winnow serve` (default: $WINNOW_ENDPOINT)")
    .option("--as <XX>", "on a local stack, act as this AIP rather than as an operator", parseAip)
    .option("--json", "print JSON");
}

export function parseBatch(text: string): BatchAddress {
  const [, aip, year, number] = /^([^/]+)\/(\d{1,4})\/(\d{1,9})$/.exec(text) ?? [];
  if (!aip)
    throw new InvalidArgumentError('Name a batch as AIP/YEAR/NUMBER, such as XX/2027/12; "winnow batches" lists them.');
  return { aip: aip.toUpperCase(), year: Number(year), number: Number(number) };
}

export function parseCount(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError("It must be a whole number above zero.");
  return Number(text);
}
