import { formatDollars } from "../../../lib/edits/money.ts";
import { counted } from "../../../lib/edits/words.ts";
import type { Export, SrfExport, TrsExport } from "../../../lib/service/exports/resources.ts";
import { type Cell, table } from "./output.ts";

const ROWS_SHOWN = 10;

export function describeExport(made: Export): string[] {
  return [
    ...(made.kind === "srf" ? describeSrf(made) : describeTrs(made)),
    ...(made.notices.length > 0 ? ["", ...made.notices] : []),
  ];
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

function describeSrf(made: SrfExport): string[] {
  const { number, from, to, payments, previousFile } = made;
  const earlier = previousFile === null ? "" : ` The last file was srf/${previousFile}.`;
  return [
    payments.length === 0
      ? `Export srf/${number}: nothing is due, so there is no SRF file.${earlier}`
      : `Export srf/${number}: ${counted(payments.length, "payment")}, ${formatDollars(made.totalAmount)}.`,
    `The ledger has ${formatDollars(made.ledgerAmount)} of escrow checks from ${from} to ${to}, of which ${formatDollars(made.alreadyExported)} was exported before.`,
    ...(made.outsideDates === "0.00"
      ? []
      : [`${formatDollars(made.outsideDates)} of other dates has not been exported.`]),
    ...section(
      "Payments",
      ["Payment ID", "AIP", "Checks", "Amount"],
      payments.map(({ paymentId, aip, checks, amount }) => [paymentId, aip, checks, formatDollars(amount)]),
    ),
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
