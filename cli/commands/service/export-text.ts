import type {
  Export,
  ExportSummary,
  HeldCheck,
  ReleaseOutcome,
  SrfExport,
  TrsExport,
} from "../../../lib/contract/exports.ts";
import { laneName } from "../../../lib/ledger/lane.ts";
import { formatDollars } from "../../../lib/values/money.ts";
import { counted } from "../../../lib/values/words.ts";
import { type Cell, table } from "./output.ts";
import type { ServiceOptions } from "./service-command.ts";

const ROWS_SHOWN = 10;

export function describeExport(made: Export, options: ServiceOptions): string[] {
  const isOfLeftOut = (notice: string): boolean =>
    made.leftOut?.some((lane) => notice.startsWith(`${laneName(lane)} is left out`)) ?? false;
  const leftOut = made.notices.filter(isOfLeftOut);
  const others = made.notices.filter((notice) => !isOfLeftOut(notice));
  return [
    ...(made.void
      ? [`VOID: ${made.void.by} voided this export at ${made.void.at} (${made.void.reason}). Do not send its file.`]
      : []),
    ...(leftOut.length > 0 ? [...leftOut, ""] : []),
    ...(made.kind === "srf" ? describeSrf(made, options) : describeTrs(made)),
    ...(others.length > 0 ? ["", ...others] : []),
  ];
}

/** Names an export's file for the list, and marks an export that is void or that left lanes out. */
export function describeFile({
  fileName,
  void: voided,
  leftOut,
}: Pick<ExportSummary, "fileName" | "void" | "leftOut">): string {
  const name = fileName ?? (leftOut ? "no file" : "nothing was due");
  return `${name}${voided ? " (void)" : ""}${leftOut ? ` (left out: ${leftOut.map(laneName).join(", ")})` : ""}`;
}

function describeTrs({ number, vouchers, transactions, totalAmount, selection }: TrsExport): string[] {
  const contents = `${counted(vouchers, "voucher")} and ${counted(transactions, "transaction")}`;
  return [
    `Export trs/${number}: ${contents}, ${formatDollars(totalAmount)}, ${selection.pii ? "with" : "without"} PII.`,
  ];
}

function section(title: string, headings: readonly string[], rows: readonly (readonly Cell[])[]): string[] {
  if (rows.length === 0) return [];
  const more = rows.length > ROWS_SHOWN ? ["…and more, in the CSV files."] : [];
  return ["", title, ...[...table(headings, rows.slice(0, ROWS_SHOWN)), ...more].map((line) => `  ${line}`)];
}

export function describeRelease({ hold, release, alreadyReleased, check }: ReleaseOutcome): string {
  const lead = alreadyReleased
    ? `Hold ${hold} was already released by ${release.by} at ${release.at}`
    : `Released hold ${hold}`;
  if (check === null) return `${lead}. It is held back no more, and this release pays nothing further.`;
  const what = `check ${check.check} for ${formatDollars(check.amount)} on claim ${check.claim} of policy ${check.policy}`;
  return `${lead}. The next SRF export that covers ${check.date} pays ${what}.`;
}

const shellWord = (text: string): string => (/^[\w./:@-]+$/.test(text) ? text : `"${text}"`);

function describeHeld(held: readonly HeldCheck[], { state, endpoint }: ServiceOptions): string[] {
  const where = state ? ` --state ${shellWord(state)}` : endpoint ? ` --endpoint ${shellWord(endpoint)}` : "";
  const commands = held
    .slice(0, ROWS_SHOWN)
    .flatMap(({ command, release }) => (release ? [] : `    ${command}${where}`));
  return [
    ...section(
      "Held back as repeats of another claim's check, not exported",
      ["Hold", "Lane", "Policy", "Claim", "Check", "Issued", "Amount", "Repeats"],
      held.map(({ hold, aip, year, policy, claim, check, date, amount, repeats, release }) => [
        release ? `${hold} (released)` : hold,
        `${aip}/${year}`,
        policy,
        `${claim}`,
        `${check}`,
        date,
        formatDollars(amount),
        `claim ${repeats.claim} of ${repeats.policy}${repeats.year === year ? "" : ` in ${repeats.year}`}`,
      ]),
    ),
    ...(commands.length === 0 ? [] : ["  If one is truly owed, release it and export again:", ...commands]),
  ];
}

function describeSrf(made: SrfExport, options: ServiceOptions): string[] {
  const { number, from, to, payments, previousFile, heldAmount = "0.00", held = [], released = [] } = made;
  const earlier = previousFile === null ? "" : ` The last file was srf/${previousFile}.`;
  const due = made.leftOut ? "nothing is due in the other lanes" : "nothing is due";
  const ledger = made.leftOut ? "Apart from the lanes that are left out, the ledger" : "The ledger";
  return [
    payments.length === 0
      ? `Export srf/${number}: ${due}, so there is no SRF file.${earlier}`
      : `Export srf/${number}: ${counted(payments.length, "payment")}, ${formatDollars(made.totalAmount)}.`,
    `${ledger} has ${formatDollars(made.ledgerAmount)} of escrow checks from ${from} to ${to}, of which ${formatDollars(made.alreadyExported)} was exported before.`,
    ...(heldAmount === "0.00" ? [] : [`${formatDollars(heldAmount)} of it is held back.`]),
    ...(made.outsideDates === "0.00"
      ? []
      : [`${formatDollars(made.outsideDates)} of other dates has not been exported.`]),
    ...section(
      "Payments",
      ["Payment ID", "AIP", "Checks", "Amount"],
      payments.map(({ paymentId, aip, checks, amount }) => [paymentId, aip, checks, formatDollars(amount)]),
    ),
    ...section(
      "Paid because they were released",
      ["Hold", "Policy", "Claim", "Check", "Amount", "Released by", "Reason"],
      released.map(({ hold, policy, claim, check, amount, release }) => [
        hold,
        policy,
        `${claim}`,
        `${check}`,
        formatDollars(amount),
        release?.by,
        release?.reason,
      ]),
    ),
    ...describeHeld(held, options),
    ...section(
      "Changed since they were exported",
      ["Lane", "Policy", "Claim", "Change", "Exported", "Accepted now", "Difference"],
      made.changed.map(({ aip, year, policy, claim, change, exported, accepted, difference }) => [
        `${aip}/${year}`,
        policy,
        `${claim}`,
        change,
        ...[exported, accepted, difference].map(formatDollars),
      ]),
    ),
    ...section(
      "Escrow awaiting correction (K), not exported",
      ["Lane", "Policy", "Claim", "Batch", "Amount"],
      made.awaitingCorrection.map(({ aip, year, policy, claim, batch, amount }) => [
        `${aip}/${year}`,
        policy,
        `${claim}`,
        batch,
        formatDollars(amount),
      ]),
    ),
  ];
}
