import { status } from "../../../lib/client/daily.ts";
import type { LaneStatus, StandingType } from "../../../lib/contract/books.ts";
import type { LaneFilter } from "../../../lib/contract/routes.ts";
import { laneName } from "../../../lib/ledger/lane.ts";
import { formatDollars } from "../../../lib/values/money.ts";
import { counted, shortTime } from "../../../lib/values/words.ts";
import { withService } from "./connect.ts";
import { warnIfBehind } from "./notices.ts";
import { type Cell, LANE_NOTE, print, table } from "./output.ts";
import { describeTotals } from "./outstanding.ts";
import type { ServiceOptions } from "./service-command.ts";

/** More lanes than this get a line each, so that the whole program fits on one screen. */
const MOST_IN_FULL = 3;
const CODE_NAMES: Readonly<Record<string, string>> = { P12: "payment type", P20A: "disbursement code" };

export async function showStatus(options: ServiceOptions & LaneFilter): Promise<void> {
  const { warning, lanes } = await withService(options, {}, async ({ client }) => ({
    warning: await warnIfBehind(client),
    lanes: await status(client, options),
  }));
  print(options, { lanes, ...warning }, () => {
    if (lanes.length === 0) return ["No batches."];
    const lines =
      lanes.length > MOST_IN_FULL ? overview(lanes) : lanes.flatMap((lane) => ["", ...describe(lane)]).slice(1);
    return [...lines, ...(lanes.some(({ year }) => year === 0) ? ["", LANE_NOTE] : [])];
  });
}

function overview(lanes: readonly LaneStatus[]): string[] {
  const rows = lanes.map(({ lastBatch: last, unfinished, standing, outstanding, ...lane }) => [
    laneName(lane),
    last?.number,
    last?.status ?? last?.state,
    last ? shortTime(last.receivedAt) : "",
    unfinished,
    Object.values(standing ?? {}).reduce((sum, { records }) => sum + records, 0),
    outstanding?.records,
    formatDollars(outstanding?.escrow.dollars ?? "0.00"),
    dollarsByType(standing ?? {}),
  ]);
  const headings = [
    "Lane",
    "Last",
    "State",
    "Received (UTC)",
    "Unfinished",
    "Records",
    "Outstanding",
    "Escrow awaiting",
    "Dollars that stand",
  ];
  return [...table(headings, rows), "", "With --aip and --year, a lane is shown by record type and code."];
}

/** A claim's P20s and indemnities repeat the dollars of its P20As, so they are left out. */
function dollarsByType(standing: Readonly<Record<string, StandingType>>): string {
  return Object.entries(standing)
    .filter(([type, { dollars }]) => dollars !== "0.00" && !/^P2\d$/.test(type))
    .map(([type, { dollars }]) => `${type}: ${formatDollars(dollars)}`)
    .join(", ");
}

function describe({ lastBatch: last, unfinished, standing, outstanding, ...lane }: LaneStatus): string[] {
  const rows = Object.entries(standing ?? {}).flatMap(([type, total]) => rowsOf(type, total));
  const latest = last
    ? `batch ${last.number} was received ${shortTime(last.receivedAt)} UTC (${last.status ?? last.state}).`
    : "no batches.";
  return [
    `${laneName(lane)}: ${latest}`,
    ...(unfinished > 0
      ? [`  These figures leave out ${counted(unfinished, "unfinished batch", "unfinished batches")}.`]
      : []),
    ...(rows.length === 0 ? ["Nothing stands accepted."] : table(["Standing", "Records", "Dollars"], rows)).map(
      (line) => `  ${line}`,
    ),
    ...(outstanding ? describeTotals(outstanding) : []).map((line) => `  ${line}`),
  ];
}

function rowsOf(type: string, { records, dollars, byCode = {} }: StandingType): Cell[][] {
  const codes = Object.entries(byCode).sort(([a], [b]) => (a < b ? -1 : 1));
  return [
    [type, records, dollars === "0.00" && codes.length === 0 ? "" : formatDollars(dollars)],
    ...codes.map(([code, total]) => [
      `  ${CODE_NAMES[type] ?? "code"} ${code || "(blank)"}`,
      total.records,
      formatDollars(total.dollars),
    ]),
  ];
}
