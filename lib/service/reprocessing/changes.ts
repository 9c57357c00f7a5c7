import type { Verdict } from "../../formats/format.ts";
import { csvRow } from "../../values/csv.ts";

/** This file has a line for each changed record. It is stored with the results of a run that was compared with another. */
export const CHANGES_FILE = "changes.jsonl";

export interface VerdictChange {
  readonly line: number;
  readonly recordType: string;
  readonly policy: string;
  /** A verdict is null where that run gave the record none, as when the file was refused. */
  readonly before: Verdict | null;
  readonly after: Verdict | null;
  readonly amount: string | null;
  /** `raised` lists the rules that the record breaks only in the new run, and `cleared` those that it broke only in the old. */
  readonly raised: readonly number[];
  readonly cleared: readonly number[];
}

export interface ChangeReason {
  readonly rule: number;
  readonly message: string;
  readonly change: "raised" | "cleared";
  readonly count: number;
}

/** Among a run's results, this holds the copy of the summary which says that verdicts have changed. */
export const NOTED_FOLDER = "noted/";

export interface Comparison {
  readonly changedRecords: number;
  readonly reasons: readonly ChangeReason[];
  readonly hasNotedSummary?: boolean;
}

/** Adds to a count of reasons. */
export function tally(reasons: Map<string, ChangeReason>, reason: ChangeReason): void {
  const name = `${reason.change} ${reason.rule}`;
  reasons.set(name, { ...reason, count: reason.count + (reasons.get(name)?.count ?? 0) });
}

export type Change = VerdictChange & { readonly aip: string; readonly batch: number };

export const CHANGES_HEADER = "\uFEFFaip,batch,line,record type,policy,before,after,amount,raised,cleared,why\r\n";

export function changeRow(change: Change, reasons: readonly ChangeReason[]): string {
  const { aip, batch, line, recordType, policy, before, after, amount, raised, cleared } = change;
  const why = reasons
    .filter((reason) => change[reason.change].includes(reason.rule))
    .map((reason) => `${reason.change === "raised" ? "Now breaks" : "No longer breaks"}: ${reason.message}`);
  if (before === null) why.unshift("The line was not judged before: its file was refused, or read otherwise.");
  if (after === null) why.unshift("The line is no longer judged: its file is refused, or read otherwise.");
  const cells = [aip, batch, line, recordType, policy, before, after, amount, raised.join(" "), cleared.join(" ")];
  return csvRow([...cells, why.join(" ")]);
}
