import { useQuery } from "@tanstack/react-query";
import { Button } from "@trussworks/react-uswds";
import type { ReactNode } from "react";
import type { LaneStatus } from "../../lib/contract/books.ts";
import type { LaneReprocessing, Reprocessing } from "../../lib/contract/resources.ts";
import type { YearFilter } from "../../lib/contract/routes.ts";
import type { ReprocessReport } from "../../lib/reports/reprocess-report.ts";
import { counted } from "../../lib/values/words.ts";
import { call, finished, useCall, useChange } from "../api/call.ts";
import { hasCode } from "../api/problem.ts";
import { download, fetchFile, linkTo } from "../api/transfers.ts";
import { latestFirst } from "../filer/lane-choice.tsx";
import { Confirm } from "../parts/confirm.tsx";
import { Downloads } from "../parts/downloads.tsx";
import { Choice, useParameter } from "../parts/fields.tsx";
import { Badge, Busy, Empty, Failure, Loaded, Note, Page, Section, type Tone } from "../parts/page.tsx";
import { Table } from "../parts/table.tsx";
import { Changes, ClosingTable } from "./reprocessing-diff.tsx";

const STATES: Readonly<Record<LaneReprocessing["state"], readonly [words: string, tone: Tone]>> = {
  running: ["Being judged again", "moving"],
  failed: ["Failed", "bad"],
  ready: ["Ready to promote", "mixed"],
  promoting: ["Being promoted", "moving"],
  promoted: ["Promoted", "good"],
  undoing: ["Being undone", "moving"],
};

const isMoving = ({ lanes }: Reprocessing): boolean => lanes.some(({ state }) => STATES[state][1] === "moving");

export function ReprocessingPage(): ReactNode {
  const [chosenYear, setYear] = useParameter("year");
  const [chosenAip, setAip] = useParameter("aip");
  return (
    <Page
      title="Reprocessing"
      lead="Judge a year's batches again under today's rules and tables. Nothing live changes until you promote the result."
    >
      <Loaded query={useCall("listLanes", {})}>
        {({ lanes }) => {
          const years = [...new Set(lanes.toSorted(latestFirst).map(({ year }) => year))];
          const year = years.find((each) => `${each}` === chosenYear) ?? years[0];
          if (year === undefined) return <Empty>There is no batch to judge again.</Empty>;
          const aips = lanes.filter((lane) => lane.year === year).map(({ aip }) => aip);
          const aip = aips.find((each) => each === chosenAip);
          return (
            <>
              <div className="fields">
                <Choice
                  label="Year"
                  options={years.map(String)}
                  value={year}
                  onChange={(event) => setYear(event.target.value)}
                />
                <Choice
                  label="AIP"
                  options={[["", "All"], ...aips]}
                  value={aip ?? ""}
                  onChange={(event) => setAip(event.target.value)}
                />
              </div>
              <Year key={`${year} ${aip}`} filter={{ year, aip }} />
            </>
          );
        }}
      </Loaded>
    </Page>
  );
}

async function readReprocessing(filter: YearFilter): Promise<Reprocessing> {
  try {
    return await call("getReprocessing", filter);
  } catch (error) {
    if (hasCode(error, "not-found")) return { year: filter.year, changedRecords: 0, lanes: [] };
    throw error;
  }
}

function Year({ filter }: { readonly filter: YearFilter }): ReactNode {
  const start = useChange(() => call("reprocess", filter));
  const query = useQuery({
    queryKey: ["getReprocessing", filter],
    queryFn: () => readReprocessing(filter),
    refetchInterval: ({ state }) => (state.data && isMoving(state.data) ? 1000 : 20_000),
  });
  return (
    <Loaded query={query}>
      {(reprocessing) => {
        const { lanes } = reprocessing;
        const hasFailed = lanes.some(({ state }) => state === "failed");
        const sum = (field: "batches" | "batchesDone"): number => lanes.reduce((total, lane) => total + lane[field], 0);
        return (
          <>
            <div className="actions">
              <Button
                type="button"
                outline={lanes.length > 0 && !hasFailed}
                aria-disabled={start.isPending}
                onClick={() => start.isPending || start.mutate()}
              >
                {hasFailed ? "Resume" : `Reprocess ${filter.year}`}
              </Button>
              {lanes.some(({ state }) => state === "ready" || state === "failed") && (
                <Confirm
                  button="Start afresh"
                  title="Start afresh?"
                  confirm="Start afresh"
                  onConfirm={() => call("reprocess", { ...filter, restart: true })}
                >
                  <p>
                    The reprocessing that has not been promoted is dropped, and every batch is judged again. Nothing
                    live changes.
                  </p>
                </Confirm>
              )}
            </div>
            <Failure error={start.error} />
            <Table
              caption="Lanes"
              rows={lanes}
              empty={`Nothing has been reprocessed in ${filter.year}.`}
              columns={[
                { title: "AIP", cell: ({ aip }) => aip },
                { title: "State", cell: ({ state }) => <Badge tone={STATES[state][1]}>{STATES[state][0]}</Badge> },
                { title: "Batches", cell: ({ batchesDone, batches }) => `${batchesDone} of ${batches}` },
                { title: "Changed records", count: ({ changedRecords }) => changedRecords },
                hasFailed && { title: "Failure", cell: ({ failure }) => <span className="prose">{failure}</span> },
              ]}
            />
            {isMoving(reprocessing) && (
              <Busy doing="Judging batches again" share={sum("batchesDone") / Math.max(1, sum("batches"))} />
            )}
            {lanes.length > 0 && !isMoving(reprocessing) && !hasFailed && <Outcome filter={filter} lanes={lanes} />}
          </>
        );
      }}
    </Loaded>
  );
}

async function writeReport(filter: YearFilter): Promise<{ taskId: string; names: string[]; report: ReprocessReport }> {
  const { taskId, files } = await finished("reprocessing-report", await call("startReprocessingReport", filter));
  const report = JSON.parse(await (await fetchFile(linkTo(files, "reprocessing.json"))).text());
  return { taskId, names: files.map(({ name }) => name), report };
}

/** Names the batches that a promotion would also judge, though the report does not show them. */
function unreported(statuses: readonly LaneStatus[], lanes: Reprocessing["lanes"]): string | undefined {
  const names = lanes.flatMap(({ aip, state, batchesDone }) => {
    const last = statuses.find((status) => status.aip === aip)?.lastBatch;
    if (state !== "ready" || !last || last.number <= batchesDone) return [];
    return `${aip}/${last.year}/${batchesDone + 1}${last.number > batchesDone + 1 ? ` to ${last.number}` : ""}`;
  });
  if (names.length === 0) return undefined;
  return (
    `These figures leave out ${names.join(", ")}. A promotion judges those batches too, and runs a failed one again, so abandon it first if it must not count. ` +
    "Reprocess again to see those that have finished."
  );
}

/** A promotion is offered only beside the report of what it would change. */
function Outcome({ filter, lanes }: { readonly filter: YearFilter; readonly lanes: Reprocessing["lanes"] }): ReactNode {
  // The report reads the whole year, so it is written once for each state of the lanes.
  const query = useQuery({
    queryKey: ["reprocessing-report", filter, lanes],
    queryFn: () => writeReport(filter),
    staleTime: "static",
  });
  const named = (wanted: LaneReprocessing["state"]): string =>
    lanes.flatMap(({ aip, state }) => (state === wanted ? `${aip}/${filter.year}` : [])).join(", ");
  const [ready, promoted] = [named("ready"), named("promoted")];
  const later = unreported(useCall("getStatus", filter).data?.lanes ?? [], lanes);
  const actions = (
    <>
      {ready && query.data && (
        <Confirm
          button="Promote"
          look="solid"
          title={`Promote ${ready}?`}
          confirm="Promote it"
          onConfirm={() => call("promote", filter)}
        >
          <p>
            The new verdicts become the live ones, and{" "}
            {counted(query.data.report.changedRecords, "record changes", "records change")}. AIPs see the new results at
            once. Only the last promotion can be undone.
          </p>
          <ClosingTable report={query.data.report} onlyChanged />
          {later && <p>{later}</p>}
          <p>
            Escrow that has been exported stays paid. The next SRF export lists any paid claim that no longer stands.
          </p>
        </Confirm>
      )}
      {promoted && (
        <Confirm
          button="Undo the promotion"
          title={`Undo the promotion of ${promoted}?`}
          confirm="Undo it"
          dangerous
          onConfirm={() => call("undoPromotion", filter)}
        >
          <p>
            The earlier verdicts become the live ones again, once they have caught up with the batches since. Any later
            reprocessing that has not been promoted is dropped.
          </p>
        </Confirm>
      )}
    </>
  );
  return (
    <Section title={ready ? "What a promotion would change" : "What the promotion changed"} actions={actions}>
      <Loaded query={query}>
        {({ taskId, names, report }) => (
          <>
            {later && <Note type="warning">{later}</Note>}
            <ClosingTable report={report} />
            <Changes report={report} />
            <h3>Files</h3>
            <Downloads
              names={names}
              onDownload={async (name) => download(linkTo((await call("getTask", { taskId })).files, name))}
            />
          </>
        )}
      </Loaded>
    </Section>
  );
}
