import { useMutation } from "@tanstack/react-query";
import { Button } from "@trussworks/react-uswds";
import type { ReactNode } from "react";
import { Link } from "wouter";
import type { LaneStatus } from "../../lib/contract/books.ts";
import type { ConsoleSession } from "../../lib/contract/console.ts";
import { counted, grouped } from "../../lib/values/words.ts";
import { statement, statementLink, useCall } from "../api/call.ts";
import { download } from "../api/transfers.ts";
import { Downloads } from "../parts/downloads.tsx";
import { Choice, useParameter } from "../parts/fields.tsx";
import { Busy, Empty, Failure, Figures, Loaded, Note, Page, Section } from "../parts/page.tsx";
import { Table } from "../parts/table.tsx";
import { dollarsOf, someDollars, timeOf } from "../parts/words.ts";
import { BatchBadge, BatchLink } from "./batch-parts.tsx";
import { laneName, latestFirst, NO_BATCHES } from "./lane-choice.tsx";
import { totalOf } from "./trends.ts";

const CODE_NAMES: Readonly<Record<string, string>> = { P12: "Payment type", P20A: "Disbursement code" };

const isChanging = ({ unfinished, standing }: LaneStatus): boolean => unfinished > 0 || standing === null;

export function Overview({ session }: { readonly session: ConsoleSession }): ReactNode {
  const isOperator = session.role === "operator";
  const query = useCall("getStatus", {}, { refresh: (latest) => (latest?.lanes.some(isChanging) ? 3000 : 30_000) });
  const check = (
    <Link className="usa-button" href="/check">
      Check a file
    </Link>
  );
  return (
    <Page
      title={isOperator ? "The program" : `AIP ${session.aip}`}
      lead="This is what stands accepted, and what is still rejected."
      actions={check}
    >
      <Loaded query={query}>
        {({ lanes }) => <Lanes lanes={lanes.toSorted(latestFirst)} isOperator={isOperator} />}
      </Loaded>
    </Page>
  );
}

function Lanes({
  lanes,
  isOperator,
}: {
  readonly lanes: readonly LaneStatus[];
  readonly isOperator: boolean;
}): ReactNode {
  const [chosen, choose] = useParameter("lane");
  const lane = lanes.find((each) => laneName(each) === chosen) ?? lanes[0];
  if (lane === undefined) return <Empty>{NO_BATCHES}</Empty>;
  const held = lanes.filter(({ lastBatch }) => lastBatch?.state === "failed" || lastBatch?.heldBy !== undefined);
  const choice = (
    <Choice
      label="AIP and year"
      options={lanes.map(laneName)}
      value={laneName(lane)}
      onChange={(event) => choose(event.target.value)}
    />
  );
  return (
    <>
      {held.length > 0 && (
        <Note type="warning">
          A failed batch holds up {held.map(laneName).join(", ")}.{" "}
          {isOperator ? <Link href="/recovery">Go to recovery.</Link> : "An operator will see to it."}
        </Note>
      )}
      <YearFigures year={lane.year} lanes={lanes.filter(({ year }) => year === lane.year)} />
      <Table
        caption="Each AIP and year"
        rows={lanes}
        columns={[
          {
            title: "Last batch",
            cell: (each) => (each.lastBatch ? <BatchLink batch={each.lastBatch} /> : laneName(each)),
          },
          { title: "Status", cell: ({ lastBatch }) => lastBatch && <BatchBadge batch={lastBatch} /> },
          { title: "Received", cell: ({ lastBatch }) => lastBatch && <time>{timeOf(lastBatch.receivedAt)}</time> },
          { title: "Records standing", count: (each) => (each.standing ? recordsOf([each]) : undefined) },
          { title: "Disbursed (P20A)", dollars: ({ standing }) => standing?.P20A?.dollars },
          {
            title: "Outstanding",
            numeric: true,
            cell: (each) =>
              each.outstanding?.records ? (
                <Link href={`/outstanding?lane=${laneName(each)}`}>{counted(each.outstanding.records, "record")}</Link>
              ) : (
                each.outstanding && "None"
              ),
          },
        ]}
      />
      <Section title={`What stands in ${laneName(lane)}`} actions={lanes.length > 1 && choice}>
        <Standing key={laneName(lane)} lane={lane} />
      </Section>
    </>
  );
}

function recordsOf(lanes: readonly LaneStatus[]): number {
  return lanes.flatMap(({ standing }) => Object.values(standing ?? {})).reduce((sum, { records }) => sum + records, 0);
}

function YearFigures({ year, lanes }: { readonly year: number; readonly lanes: readonly LaneStatus[] }): ReactNode {
  if (lanes.some(({ standing }) => standing === null)) return <Busy doing={`Working out the figures for ${year}`} />;
  const open = lanes.reduce((sum, { outstanding }) => sum + (outstanding?.records ?? 0), 0);
  const escrow = totalOf(lanes.map(({ outstanding }) => outstanding?.escrow.dollars));
  return (
    <div className="card">
      <Figures
        figures={[
          { label: `Records standing in ${year}`, value: grouped(recordsOf(lanes)) },
          {
            label: "Disbursed (P20A)",
            value: dollarsOf(totalOf(lanes.map(({ standing }) => standing?.P20A?.dollars))),
          },
          { label: "Records outstanding", value: grouped(open), tone: open > 0 ? "bad" : "good" },
          { label: "Escrow awaiting correction", value: dollarsOf(escrow), tone: escrow === "0.00" ? "good" : "mixed" },
        ]}
      />
    </div>
  );
}

function Standing({ lane: { aip, year, standing } }: { readonly lane: LaneStatus }): ReactNode {
  const ledger = useMutation({ mutationFn: () => statement({ what: "ledger", aip, year }) });
  if (standing === null) return null;
  const rows = Object.entries(standing).flatMap(([type, { byCode = {}, ...totals }]) => [
    { name: <b>{type}</b>, ...totals },
    ...Object.entries(byCode).map(([code, part]) => ({
      name: <span className="indented">{`${CODE_NAMES[type] ?? "Code"} ${code || "blank"}`}</span>,
      ...part,
    })),
  ]);
  return (
    <>
      <Table
        caption="Records and dollars that stand, by type"
        rows={rows}
        empty="Nothing stands accepted."
        columns={[
          { title: "Type", cell: ({ name }) => name },
          { title: "Records", count: ({ records }) => records },
          { title: "Dollars", dollars: ({ dollars }) => someDollars(dollars) },
        ]}
      />
      {rows.length > 0 && (
        <p>
          <Button
            type="button"
            outline
            aria-disabled={ledger.isPending}
            onClick={() => ledger.isPending || ledger.mutate()}
          >
            Write out the ledger
          </Button>
        </p>
      )}
      {ledger.isPending && <Busy doing="Writing the ledger" />}
      <Failure error={ledger.error} />
      {ledger.data && (
        <Downloads
          names={ledger.data.files.map(({ name }) => name)}
          onDownload={async (name) => download(await statementLink(ledger.data, name))}
        />
      )}
    </>
  );
}
