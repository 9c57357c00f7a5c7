import type { WinnowClient } from "../../../lib/client/client.ts";
import { waitForTask } from "../../../lib/client/tasks.ts";
import type { LaneReprocessing, Reprocessing, ReprocessingTotals } from "../../../lib/contract/resources.ts";
import type { LaneFilter, YearFilter } from "../../../lib/contract/routes.ts";
import { Refusal } from "../../../lib/core/refusal.ts";
import { prepareFolder } from "../../../lib/storage/output-folder.ts";
import { formatDollars } from "../../../lib/values/money.ts";
import { counted } from "../../../lib/values/words.ts";
import { type Connection, withService } from "./connect.ts";
import { print, table } from "./output.ts";
import { download } from "./save-files.ts";
import type { ServiceOptions } from "./service-command.ts";

type State = LaneReprocessing["state"];

const MOVING: readonly State[] = ["running", "promoting", "undoing"];

export async function reprocess(
  options: ServiceOptions & YearFilter & { out: string; restart?: boolean },
): Promise<void> {
  const filter = { year: options.year, aip: options.aip };
  const report = await withService(options, { recover: true }, async (connection) => {
    const { client, show } = connection;
    prepareFolder(options.out);
    await client.call("reprocess", { ...filter, restart: options.restart });
    const { lanes } = await settled(connection, filter, "Reprocessing");
    show("Writing the report");
    const task = await client.call("startReprocessingReport", filter);
    const { result, files } = await waitForTask(client, "reprocessing-report", task);
    await download(files, options.out);
    return { ...result, lanes, files: files.map(({ name }) => name) };
  });
  print(options, report, () => [
    ...describeTotals(report),
    "",
    ...laneTable(report),
    "",
    `The report is in ${options.out}: ${report.files.join(", ")}`,
    `Nothing live has changed. "winnow promote --year ${report.year}" makes this the live ledger.`,
  ]);
}

export async function promote(options: ServiceOptions & LaneFilter & { undo?: boolean }): Promise<void> {
  const { aip, undo = false } = options;
  const outcome = await withService(options, { recover: true }, async (connection) => {
    const year = options.year ?? (await onlyYear(connection.client, aip, undo));
    await connection.client.call(undo ? "undoPromotion" : "promote", { year, aip });
    return settled(connection, { year, aip }, "Catching up");
  });
  print(options, outcome, () => [
    ...laneTable(outcome),
    undo ? "The earlier ledger is live again." : 'The reprocessed ledger is live. "winnow promote --undo" goes back.',
  ]);
}

/** Waits until no lane moves. Throws if one has failed. */
async function settled({ client, show }: Connection, filter: YearFilter, doing: string): Promise<Reprocessing> {
  const outcome = await client.poll(async () => {
    const latest = await client.call("getReprocessing", filter);
    const sum = (field: "batchesDone" | "batches"): number =>
      latest.lanes.reduce((total, lane) => total + lane[field], 0);
    show(`${doing}: ${sum("batchesDone")} of ${sum("batches")} batches`);
    return latest.lanes.some(({ state }) => MOVING.includes(state)) ? undefined : latest;
  });
  const failures = outcome.lanes
    .filter(({ state }) => state === "failed")
    .map(({ aip, failure }) => `${aip}/${filter.year} failed. ${failure}`);
  if (failures.length > 0) throw new Error(`${failures.join("\n")}\nRun the command again to resume from there.`);
  return outcome;
}

async function onlyYear(client: WinnowClient, aip: string | undefined, undo: boolean): Promise<number> {
  const { lanes } = await client.call("listLanes", { aip });
  const years: number[] = [];
  for (const year of new Set(lanes.map((lane) => lane.year))) {
    const states = await statesOf(client, { year, aip });
    if (states.some((state) => (undo ? state === "promoted" || state === "undoing" : state !== "promoted")))
      years.push(year);
  }
  const [year, another] = years;
  if (another) throw new Refusal("bad-usage", `Give --year: it could be ${years.join(" or ")}.`);
  if (year) return year;
  const message = undo
    ? "There is no promotion to undo."
    : 'There is nothing to promote. Run "winnow reprocess" first.';
  throw new Refusal("nothing-to-promote", message);
}

async function statesOf(client: WinnowClient, filter: YearFilter): Promise<State[]> {
  try {
    return (await client.call("getReprocessing", filter)).lanes.map(({ state }) => state);
  } catch (error) {
    if (error instanceof Refusal && error.code === "not-found") return [];
    throw error;
  }
}

function laneTable({ year, lanes }: Reprocessing): string[] {
  return table(
    ["Lane", "State", "Generation", "Batches", "Changed records"],
    lanes.map((lane) => [`${lane.aip}/${year}`, lane.state, lane.generation, lane.batchesDone, lane.changedRecords]),
  );
}

function describeTotals({ changedRecords, closing }: ReprocessingTotals): string[] {
  const types = Object.entries(closing);
  const signed = (dollars: string): string =>
    `${dollars.startsWith("-") || dollars === "0.00" ? "" : "+"}${formatDollars(dollars)}`;
  const moves = types.flatMap(([type, { change }]) =>
    change.dollars === "0.00" ? [] : `${type} ${signed(change.dollars)}`,
  );
  const rows = types.map(([type, { before, after, change }]) => [
    type,
    formatDollars(change.dollars),
    formatDollars(before.dollars),
    formatDollars(after.dollars),
    before.records,
    after.records,
  ]);
  return [
    moves.length === 0
      ? "The dollars that stand do not change."
      : `The dollars that stand change: ${moves.join(", ")}.`,
    `${counted(changedRecords, "record")} changed verdict.`,
    ...table(["Closing", "Change", "Dollars before", "Dollars after", "Records before", "Records after"], rows),
  ];
}
