import { outstanding, statement, status } from "../../../lib/client/daily.ts";
import type { OutstandingRecord, OutstandingSelection, OutstandingTotals } from "../../../lib/contract/books.ts";
import type { LaneFilter } from "../../../lib/contract/routes.ts";
import { Refusal } from "../../../lib/core/refusal.ts";
import { laneName } from "../../../lib/ledger/lane.ts";
import { formatDollars } from "../../../lib/values/money.ts";
import { counted } from "../../../lib/values/words.ts";
import { withService } from "./connect.ts";
import { warnIfBehind } from "./notices.ts";
import { print, table } from "./output.ts";
import { download } from "./save-files.ts";
import type { ServiceOptions } from "./service-command.ts";

const MOST_SHOWN = 100;

type Options = ServiceOptions & LaneFilter & Omit<OutstandingSelection, "recordType"> & { readonly type?: string };

interface ListedLane {
  readonly aip: string;
  readonly year: number;
  readonly totals: OutstandingTotals;
  readonly records: readonly OutstandingRecord[];
}

const selectionOf = ({ batch, policy, type, key }: Options): OutstandingSelection => ({
  batch,
  policy,
  recordType: type,
  key,
});

export async function showOutstanding(options: Options & { readonly out?: string }): Promise<void> {
  const { out, json } = options;
  const selection = selectionOf(options);
  if (out !== undefined && Object.values(selection).some((value) => value !== undefined))
    throw new Refusal(
      "bad-usage",
      "--out writes all of a lane's outstanding records, so it takes no --batch, --policy, --type or --key.",
    );
  const found = await withService(options, {}, async ({ client }) => {
    const { notices = [] } = await warnIfBehind(client);
    const all = await status(client, options);
    const open = all.filter((lane) => lane.outstanding?.records !== 0);
    const lanes: ListedLane[] = [];
    for (const { aip, year } of open)
      lanes.push({
        aip,
        year,
        ...(await outstanding(client, { aip, year, ...selection }, json ? undefined : MOST_SHOWN + 1)),
      });
    if (out === undefined || all.length === 0) return { lanes, files: [], notices };
    const { aip, year } = open.length > 1 ? options : (open[0] ?? all[0] ?? options);
    const { result, files } = await statement(client, { what: "outstanding", aip, year });
    await download(files, out);
    return { lanes, files: files.map(({ name }) => name), notices: result.notices };
  });
  print(options, found, () => [
    ...(found.lanes.length === 0
      ? ["Nothing is outstanding."]
      : found.lanes.flatMap((lane) => ["", ...describe(lane)]).slice(1)),
    ...(found.files.length === 0 ? [] : ["", `Written to ${out}: ${found.files.join(", ")}`, ...found.notices]),
  ]);
}

function describe({ totals, records, ...lane }: ListedLane): string[] {
  const section = (title: string, verdict: OutstandingRecord["verdict"]): string[] => {
    const rows = records
      .slice(0, MOST_SHOWN)
      .filter((record) => record.verdict === verdict)
      .map(({ batch, line, recordType, policy, key, amount, ageDays, reasons: [reason] }) => [
        batch,
        line,
        recordType,
        policy,
        key,
        amount === null ? "" : formatDollars(amount),
        ageDays,
        reason && `${reason.rule} ${reason.message}`,
      ]);
    return rows.length === 0
      ? []
      : ["", title, ...table(["Batch", "Line", "Type", "Policy", "Key", "Dollars", "Days", "Reason"], rows)];
  };
  return [
    laneName(lane),
    ...describeTotals(totals),
    ...section("Rejected", "R"),
    ...section("Escrow awaiting correction", "K"),
    ...(records.length === 0 ? ["", "None of them is among those that you asked for."] : []),
    ...(records.length > MOST_SHOWN
      ? ["", `These are the oldest ${MOST_SHOWN}. --out DIR writes all of them, and --json lists all.`]
      : []),
  ];
}

export function describeTotals({ records, byType, escrow }: OutstandingTotals, lead = "Outstanding"): string[] {
  if (records === 0) return ["Nothing is outstanding."];
  const types = Object.entries(byType).map(
    ([type, total]) =>
      `${total.records} of type ${type}${total.dollars === "0.00" ? "" : ` for ${formatDollars(total.dollars)}`}`,
  );
  return [
    ...(types.length === 0
      ? []
      : [`${lead}: ${counted(records - escrow.records, "rejected record")} (${types.join(", ")}).`]),
    ...(escrow.records === 0
      ? []
      : [
          `${lead}: escrow of ${formatDollars(escrow.dollars)} awaiting correction, on ${counted(escrow.records, "loss total")}.`,
        ]),
  ];
}

export async function dismiss(options: Options & { readonly all?: boolean; readonly reason: string }): Promise<void> {
  const { aip, year, all, reason } = options;
  const outcome = await withService(options, {}, async ({ client }) => {
    await status(client, { aip, year });
    return client.call("dismiss", { aip, year, ...selectionOf(options), all, reason });
  });
  print(options, outcome, () =>
    outcome.dismissed.records === 0
      ? ["No outstanding record matches, so nothing was dismissed."]
      : describeTotals(outcome.dismissed, "Dismissed"),
  );
}
